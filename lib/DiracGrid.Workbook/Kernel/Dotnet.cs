using System.Diagnostics;
using System.Runtime.InteropServices;

namespace DiracGrid.Workbook;

/// <summary>The dotnet command that this program runs under.</summary>
internal static class Dotnet
{
    /// <summary>The runtime is in shared/Microsoft.NETCore.App/(version) below it.</summary>
    public static string Host { get; } = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));

    public static ProcessStartInfo StartInfo(string folder, IEnumerable<string> arguments) =>
        new(Host, arguments) { WorkingDirectory = folder, RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };

    /// <summary>Runs a command in the checkout. Its output is shown only if it fails.</summary>
    public static async Task RunAsync(string[] arguments, CancellationToken cancellation)
    {
        using var process = Process.Start(StartInfo(Checkout.Root, arguments))!;
        try
        {
            string[] output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation)).WaitAsync(cancellation);
            await process.WaitForExitAsync(cancellation);
            if (process.ExitCode != 0) throw new WorkbookException($"dotnet {string.Join(' ', arguments)} failed:\n{string.Concat(output)}");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
