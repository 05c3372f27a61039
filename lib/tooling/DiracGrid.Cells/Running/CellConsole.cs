using System.Text;

namespace DiracGrid.Cells;

/// <summary>The console of one cell. It cannot be read, and what is printed past a limit is dropped at once.</summary>
/// <remarks>The kernel makes an event of every write, and keeps them all until the cell ends.</remarks>
internal sealed class CellConsole : IDisposable
{
    private const int MaxCharacters = 1_000_000;
    private const int MaxWrites = 50_000;

    private readonly TextWriter _out = Console.Out;
    private readonly TextWriter _error = Console.Error;
    private long _characters;
    private long _writes;
    private bool _isFull;

    public CellConsole()
    {
        Console.SetIn(new NoInput());
        Console.SetOut(new Capped(this, _out));
        Console.SetError(new Capped(this, _error));
    }

    public void Dispose()
    {
        Console.SetOut(_out);
        Console.SetError(_error);
    }

    private void Print(TextWriter stream, string? text)
    {
        if (_isFull || string.IsNullOrEmpty(text))
            return;

        long room = MaxCharacters - _characters;
        _characters += text.Length;
        _isFull = ++_writes > MaxWrites || text.Length > room;
        stream.Write(_isFull ? $"{text[..(int)Math.Clamp(room, 0, text.Length)]}\n(The rest is left out.)\n" : text);
    }

    /// <summary>Every other method of a writer ends in one of these.</summary>
    private sealed class Capped(CellConsole console, TextWriter stream) : TextWriter
    {
        public override Encoding Encoding => stream.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void Write(string? value) => console.Print(stream, value);

        public override void WriteLine(string? value) => Write(value + NewLine);

        public override void WriteLine(int value) => WriteLine(value.ToString(FormatProvider));

        public override void WriteLine(double value) => WriteLine(value.ToString(FormatProvider));
    }

    private sealed class NoInput : TextReader
    {
        public override int Peek() => Read();

        public override int Read() => throw ErrorReport.NoConsole();
    }
}
