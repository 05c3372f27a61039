using System.Diagnostics;
using System.Runtime.InteropServices;

namespace DiracGrid.Workbook;

/// <summary>The dotnet command that this program runs under.</summary>
internal static class Dotnet
{
    private static readonly string Name = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";

    public static string Host { get; } = FindHost();

    public static ProcessStartInfo StartInfo(string folder, IEnumerable<string> arguments) =>
        new(Host, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    /// <summary>Runs a command in the clone. Its output is shown only if it fails.</summary>
    public static async Task RunAsync(string[] arguments, CancellationToken cancellation)
    {
        using var process = Process.Start(StartInfo(Product.Root, arguments))!;
        try
        {
            var standardOutput = process.StandardOutput.ReadToEndAsync(cancellation);
            var standardError = process.StandardError.ReadToEndAsync(cancellation);
            string[] output = await Task.WhenAll(standardOutput, standardError).WaitAsync(cancellation);
            await process.WaitForExitAsync(cancellation);
            if (process.ExitCode != 0)
                throw new WorkbookException($"dotnet {string.Join(' ', arguments)} failed:\n{string.Concat(output)}");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    /// <summary>
    /// The command by a path that an upgrade keeps. Homebrew, Snap and Nix put the version into <see cref="Host"/>, and
    /// a link or a script that leads there on the PATH.
    /// </summary>
    public static string StablePath()
    {
        var commands = Files.OnPath(Name).Where(Path.IsPathRooted).Where(File.Exists);
        return commands.Where(command => command != Host).FirstOrDefault(HasThisRuntime) ?? Host;
    }

    private static bool HasThisRuntime(string command)
    {
        var start = new ProcessStartInfo(command, "--list-runtimes") { RedirectStandardOutput = true };
        try
        {
            using var process = Process.Start(start)!;
            string version = Path.GetFileName(
                Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory())
            );
            return process
                .StandardOutput.ReadToEnd()
                .Contains($"Microsoft.NETCore.App {version} ", StringComparison.Ordinal);
        }
        catch (System.ComponentModel.Win32Exception)
        {
            // A file of that name which cannot be run.
            return false;
        }
    }

    /// <summary>The runtime is in shared/Microsoft.NETCore.App/(version) below the command.</summary>
    private static string FindHost()
    {
        string runtime = RuntimeEnvironment.GetRuntimeDirectory();
        return Path.GetFullPath(Path.Combine(runtime, "../../..", Name));
    }
}
