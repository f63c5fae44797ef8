using System.Runtime.ExceptionServices;

namespace Twiddle.Code;

/// <summary>
/// Independent pieces of a compilation, with which threads of the pool may help. The caller does whatever no helper has
/// begun, so a busy pool costs nothing but the help.
/// </summary>
internal sealed class SideWork : IThreadPoolWorkItem
{
    /// <summary>Few compilations have more long pieces than this.</summary>
    private const int MostHelpers = 3;

    private readonly Queue<Action> waiting = new();
    private Exception? failure;
    private int helpers;
    private int unfinished;

    public void Add(Action piece)
    {
        bool needsHelper;
        lock (waiting)
        {
            waiting.Enqueue(piece);
            unfinished++;
            needsHelper = helpers < Math.Min(MostHelpers, Environment.ProcessorCount - 1);
            helpers += needsHelper ? 1 : 0;
        }
        if (needsHelper)
            Background.Queue(this);
    }

    /// <summary>Returns when every piece has ended. If one threw, so does this.</summary>
    public void Finish()
    {
        Work(isHelper: false);
        lock (waiting)
        {
            while (unfinished > 0)
                Monitor.Wait(waiting);
        }
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    void IThreadPoolWorkItem.Execute() => Work(isHelper: true);

    private void Work(bool isHelper)
    {
        while (Take(isHelper) is { } piece)
        {
            try
            {
                if (failure is null)
                    piece();
            }
            catch (Exception thrown)
            {
                Interlocked.CompareExchange(ref failure, thrown, null);
            }
            lock (waiting)
            {
                if (--unfinished == 0)
                    Monitor.PulseAll(waiting);
            }
        }
    }

    private Action? Take(bool isHelper)
    {
        lock (waiting)
        {
            if (waiting.TryDequeue(out var piece))
                return piece;
            helpers -= isHelper ? 1 : 0;
            return null;
        }
    }
}
