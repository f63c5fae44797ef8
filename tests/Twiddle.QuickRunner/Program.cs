// Runs the quick tests of a built test assembly where there is no SDK, as under Wine. A skip counts as a failure.
using System.Reflection;
using System.Runtime.InteropServices;
using Xunit.Abstractions;
using Xunit.Sdk;

// The tests find the checkout from their own folder.
var assembly = Assembly.LoadFrom(args[0]);
AppContext.SetData("APP_CONTEXT_BASE_DIRECTORY", Path.GetDirectoryName(assembly.Location));

using var listener = new Listener();
using var framework = new XunitTestFramework(listener);
framework.GetDiscoverer(Reflector.Wrap(assembly)).Find(includeSourceInformation: false, listener, listener);
listener.Wait();
framework.GetExecutor(assembly.GetName()).RunTests(listener.Quick, listener, listener);
listener.Wait();
Console.WriteLine($"{listener.Passed} passed, {listener.Failed} failed on {RuntimeInformation.RuntimeIdentifier}");
return listener.Failed == 0 ? 0 : 1;

/// <summary>Takes xunit's messages, which come one at a time, and leaves every option at its default.</summary>
internal sealed class Listener
    : Xunit.LongLivedMarshalByRefObject, IMessageSink, ITestFrameworkDiscoveryOptions, ITestFrameworkExecutionOptions,
        IDisposable
{
    private readonly SemaphoreSlim ended = new(0);

    public List<ITestCase> Quick { get; } = [];

    public int Passed { get; private set; }

    public int Failed { get; private set; }

    public bool OnMessage(IMessageSinkMessage message)
    {
        string? name = (message as ITestMessage)?.Test.DisplayName;
        switch (message)
        {
            case ITestCaseDiscoveryMessage { TestCase: var test }:
                if (test.Traits.TryGetValue("Speed", out var speeds) && speeds.Contains("Quick"))
                    Quick.Add(test);
                break;
            case ITestPassed:
                Passed++;
                break;
            case ITestSkipped skip:
                Failed++;
                Console.WriteLine($"Skipped {name}: {skip.Reason}");
                break;
            case IFailureInformation failure:
                Failed++;
                Console.WriteLine($"Failed {name}: {string.Join('\n', [.. failure.Messages, .. failure.StackTraces])}");
                break;
            case IDiscoveryCompleteMessage or ITestAssemblyFinished:
                ended.Release();
                break;
        }
        return true;
    }

    public void Wait() => ended.Wait();

    public TValue GetValue<TValue>(string name) => default!;

    public void SetValue<TValue>(string name, TValue value) => throw new NotSupportedException();

    public void Dispose() => ended.Dispose();
}
