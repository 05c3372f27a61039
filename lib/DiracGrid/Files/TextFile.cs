using System.Text;
using System.Text.Unicode;

namespace DiracGrid;

/// <summary>The lines of a text file, in whichever encoding it was saved.</summary>
internal sealed class TextFile
{
    private const int MaxMegabytes = 16;
    private const int MaxBytes = MaxMegabytes * 1024 * 1024;
    private const int MaxLineLength = 5000;

    // Windows code pages.
    private const int Western = 1252;
    private const int Greek = 1253;

    /// <summary>Ctrl-Z, with which DOS programs end a file.</summary>
    private const char EndOfFileMark = '\u001A';

    public TextFile(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Path = path;
        if (Directory.Exists(path))
            throw Error(null, "this is a folder, not a file");

        string text = Decode(ReadBytes()).TrimEnd(EndOfFileMark);
        if (text.Contains('\0', StringComparison.Ordinal))
            throw Error(null, "this is not a text file; save it as CSV or plain text");

        Lines = text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        int tooLong = Array.FindIndex(Lines, line => line.Length > MaxLineLength);
        if (tooLong >= 0)
            throw Error(tooLong + 1, $"the line is longer than the limit of {MaxLineLength} characters");
    }

    public string Path { get; }

    public string[] Lines { get; }

    /// <summary>An error that names the file and, counting from 1, the line.</summary>
    public PotentialFileException Error(int? line, string cause) => new(Path, line, cause);

    /// <summary>A byte order mark decides the encoding. Without one it is guessed.</summary>
    private static string Decode(ArraySegment<byte> bytes)
    {
        Encoding guess = GuessEncoding(bytes);
        var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
        using var reader = new StreamReader(stream, guess, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd();

        // Only the Greek code page has Σ and Δ. Read as the Western one they are Ó and Ä.
        bool isGreek =
            guess.CodePage == Western
            && text.Contains('Ó', StringComparison.Ordinal)
            && text.Contains('Ä', StringComparison.Ordinal);
        return isGreek ? CodePage(Greek).GetString(bytes.AsSpan()) : text;
    }

    private static Encoding GuessEncoding(ReadOnlySpan<byte> bytes)
    {
        if (HasZerosInEveryOtherByte(bytes, first: 1))
            return Encoding.Unicode;
        if (HasZerosInEveryOtherByte(bytes, first: 0))
            return Encoding.BigEndianUnicode;
        return Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePage(Western);
    }

    /// <summary>
    /// In UTF-16 half the bytes of plain text are zero. A third is enough, which allows for Greek letters.
    /// </summary>
    private static bool HasZerosInEveryOtherByte(ReadOnlySpan<byte> bytes, int first)
    {
        const int SampleSize = 200;
        int sample = Math.Min(bytes.Length, SampleSize);
        int zeros = 0;
        for (int i = first; i < sample; i += 2)
        {
            if (bytes[i] == 0)
                zeros++;
        }

        return zeros > sample / 3;
    }

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    /// <summary>
    /// A pipe or a device has no length, so the limit is put on what is read: one byte more shows an excess.
    /// </summary>
    private ArraySegment<byte> ReadBytes()
    {
        using var stream = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        bool hasLength = stream.CanSeek && stream.Length > 0;
        long capacity = hasLength ? Math.Min(stream.Length, MaxBytes + 1) : MaxBytes + 1;
        var buffer = new byte[capacity];
        int length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        if (length > MaxBytes)
            throw Error(null, $"the file is larger than the limit of {MaxMegabytes} MB");
        return new ArraySegment<byte>(buffer, 0, length);
    }
}
