using Twiddle.KernelGenerator;

const string Folder = "src/Twiddle/Compiler/Shipped";
if (args is not ([] or ["--check"]) || !Directory.Exists(Folder))
{
    Console.Error.WriteLine($"Usage, from the top of the repository: {CatalogWriter.Command} [--check]");
    return 2;
}

var catalog = new CatalogWriter(Samples.Families());
(string Name, string Text)[] files =
    [("ShippedKernels.g.cs", catalog.Kernels()), ("ShippedVectors.g.cs", catalog.Vectors())];
int status = 0;
foreach (var (name, text) in files)
{
    string path = Path.Combine(Folder, name);
    if (File.Exists(path) && File.ReadAllText(path) == text)
        continue;
    if (args is [])
    {
        File.WriteAllText(path, text);
        Console.WriteLine($"Wrote {path}.");
    }
    else
    {
        Console.Error.WriteLine($"{path} is not what the generator makes. To make it again: {CatalogWriter.Command}");
        status = 1;
    }
}
return status;
