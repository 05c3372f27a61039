using System.Text;

namespace DiracGrid;

/// <summary>The lines of a text file, in whichever encoding it was saved.</summary>
internal sealed class TextFile
{
    private const int MostBytes = 16 << 20, LongestLine = 5000;

    public TextFile(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Path = path;
        if (Directory.Exists(path)) throw Error(null, "this is a folder, not a file");

        // A pipe or a device has no length, so the limit is put on what is read.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var bytes = new byte[stream.CanSeek && stream.Length > 0 ? Math.Min(stream.Length, MostBytes + 1) : MostBytes + 1];
        int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > MostBytes) throw Error(null, $"the file is larger than the limit of {MostBytes >> 20} MB");

        string text = Decode(bytes, length).TrimEnd('\u001A');
        if (text.Contains('\0', StringComparison.Ordinal)) throw Error(null, "this is not a text file; save it as CSV or plain text");
        Lines = text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        if (Array.FindIndex(Lines, line => line.Length > LongestLine) is var index and >= 0) throw Error(index + 1, $"the line is longer than the limit of {LongestLine} characters");
    }

    public string Path { get; }

    public string[] Lines { get; }

    /// <summary>An error that names the file and, counting from 1, the line.</summary>
    public PotentialFileException Error(int? line, string cause) => new(Path, line, cause);

    private static string Decode(byte[] bytes, int length)
    {
        // UTF-16 without its mark shows as a zero in every other byte.
        int sample = Math.Min(length, 200);
        bool ZerosAt(int parity) => Enumerable.Range(0, sample).Count(i => i % 2 == parity && bytes[i] == 0) > sample / 3;
        var assumed = ZerosAt(1) ? Encoding.Unicode : ZerosAt(0) ? Encoding.BigEndianUnicode
            : System.Text.Unicode.Utf8.IsValid(bytes.AsSpan(0, length)) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), assumed, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd();

        // Only the Greek code page has Σ and Δ. Read as the Western one they are Ó and Ä.
        return assumed.CodePage == 1252 && text.Contains('Ó', StringComparison.Ordinal) && text.Contains('Ä', StringComparison.Ordinal)
            ? CodePagesEncodingProvider.Instance.GetEncoding(1253)!.GetString(bytes, 0, length)
            : text;
    }
}
