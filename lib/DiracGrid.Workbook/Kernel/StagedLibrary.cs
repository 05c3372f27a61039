using System.Security.Cryptography;

namespace DiracGrid.Workbook;

/// <summary>The optimised build that notebooks load, copied to a folder named after its contents.</summary>
/// <remarks>An open kernel locks only that copy, so a rebuild never meets a locked file. setup.csx finds the newest through load.csx.</remarks>
internal static class StagedLibrary
{
    private static readonly string[] Assemblies =
    [
        "MathNet.Numerics", "Deedle", "DynamicObj", "Fable.Core", "Giraffe.ViewEngine", "Newtonsoft.Json",
        "Plotly.NET", "Plotly.NET.CSharp", "Plotly.NET.Interactive", "DiracGrid", "DiracGrid.Notebooks",
    ];

    private static string Built => Path.Combine(Checkout.Root, "lib", "DiracGrid.Notebooks", "bin", "Release", "net10.0");

    private static string Stage => Path.Combine(Checkout.Root, "artifacts", "notebook");

    public static async Task BuildAsync(CancellationToken cancellation)
    {
        await Dotnet.RunAsync(["build", "lib/DiracGrid.Notebooks", "--configuration", "Release", "--disable-build-servers", "--verbosity", "quiet"], cancellation);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string name in Assemblies) hash.AppendData(await File.ReadAllBytesAsync(Path.Combine(Built, name + ".dll"), cancellation));
        string id = Convert.ToHexStringLower(hash.GetCurrentHash())[..12], folder = Path.Combine(Stage, id);
        if (!Directory.Exists(folder))
        {
            string temporary = Directory.CreateDirectory($"{folder}.{Guid.NewGuid():N}").FullName;
            foreach (string file in Assemblies.SelectMany(name => new[] { name + ".dll", name + ".xml" }).Where(file => File.Exists(Path.Combine(Built, file))))
                File.Copy(Path.Combine(Built, file), Path.Combine(temporary, file));
            Directory.Move(temporary, folder);
        }

        Checkout.Write(Path.Combine(Stage, "load.csx"), string.Concat(Assemblies.Select(name => $"#r \"../artifacts/notebook/{id}/{name}.dll\"\n")));
        Checkout.Write(Path.Combine(Stage, "current"), id);
        foreach (var old in new DirectoryInfo(Stage).GetDirectories().Where(copy => copy.Name != id && copy.LastWriteTimeUtc < DateTime.UtcNow.AddDays(-7))) Remove(old);
    }

    /// <summary>Plotly.NET carries plotly.js inside its assembly, so charts can be drawn with no network.</summary>
    public static string PlotlyScript()
    {
        var plotly = System.Reflection.Assembly.Load(File.ReadAllBytes(Path.Combine(Built, "Plotly.NET.dll")));
        using var reader = new StreamReader(plotly.GetManifestResourceStream(plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal)))!);
        return reader.ReadToEnd();
    }

    private static void Remove(DirectoryInfo copy)
    {
        try
        {
            copy.Delete(recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A kernel still has it open; a later build will remove it.
        }
    }
}
