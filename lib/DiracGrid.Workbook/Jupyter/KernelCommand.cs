namespace DiracGrid.Workbook;

/// <summary>How a kernelspec starts this program, in a way that outlives an upgrade of .NET or of the tool.</summary>
internal static class KernelCommand
{
    private const string Program = "DiracGrid.Workbook.dll";

    /// <summary>A file in each copy of this program, with the path of every kernelspec that was written for it.</summary>
    private const string ListOfKernelSpecs = "kernelspecs.txt";

    /// <summary>The words that start this program, and the variables that they need.</summary>
    public static (string[] Words, Dictionary<string, string> Variables) For(string kernelSpec)
    {
        if (Product.IsClone)
            return ([Dotnet.StablePath(), StageThisProgram(kernelSpec)], []);

        // A tool in a local manifest has no command of its own, and its package is never removed.
        string command = Environment.ProcessPath!;
        if (Path.GetFileNameWithoutExtension(command) == "dotnet")
            return ([Dotnet.StablePath(), Path.Combine(AppContext.BaseDirectory, Program)], []);

        // The tool's command stays where it is when its package is replaced. An editor may not have the shell's
        // DOTNET_ROOT, by which that command finds a .NET in an unusual place.
        string? root = Environment.GetEnvironmentVariable("DOTNET_ROOT");
        return ([command], string.IsNullOrEmpty(root) ? [] : new() { ["DOTNET_ROOT"] = root });
    }

    /// <summary>Whether a kernelspec may still name a copy. One made by version 0.2 has no list, and so is kept.</summary>
    internal static bool MayBeNamed(string copy)
    {
        string list = Path.Combine(copy, ListOfKernelSpecs);
        bool NamesIt(string spec) =>
            File.Exists(spec) && File.ReadAllText(spec).Contains(Path.GetFileName(copy), StringComparison.Ordinal);
        return !File.Exists(list) || File.ReadLines(list).Any(NamesIt);
    }

    /// <summary>Returns the path of a copy, which clients can run while the original is rebuilt.</summary>
    private static string StageThisProgram(string kernelSpec)
    {
        string copies = Path.Combine(Product.Root, "artifacts", "kernel");
        var files = Directory.GetFiles(AppContext.BaseDirectory).Order(StringComparer.Ordinal);
        string copy = Path.Combine(copies, Stage.Copy([.. files], copies, MayBeNamed));
        File.AppendAllLines(Path.Combine(copy, ListOfKernelSpecs), [Path.GetFullPath(kernelSpec)]);
        return Path.Combine(copy, Program);
    }
}
