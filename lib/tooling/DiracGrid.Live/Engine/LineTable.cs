using System.Diagnostics;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;

namespace DiracGrid.Live;

/// <summary>Finds the line of a call in a cell. The runtime gives only the offset in the compiled method.</summary>
internal sealed class LineTable
{
    private static readonly EmitOptions WithLines = new(debugInformationFormat: DebugInformationFormat.PortablePdb);

    /// <summary>A cell's lines are wanted only if it fails. So only then is it compiled again, to a portable PDB.</summary>
    private readonly Dictionary<Assembly, (int Place, Lazy<byte[]> Pdb)> _symbols = [];

    public void Add(Assembly assembly, ScriptChain chain) =>
        _symbols[assembly] = (chain.Length, new(() => SymbolsOf(chain.Compilation)));

    /// <summary>Forgets the pieces that a chain of this length does not hold.</summary>
    public void Truncate(int length)
    {
        foreach (var (assembly, _) in _symbols.Where(piece => piece.Value.Place > length).ToList())
            _symbols.Remove(assembly);
    }

    /// <summary>The file is null for a call that is not in a cell.</summary>
    public (string? File, int Line) PlaceOf(StackFrame frame)
    {
        if (frame.GetMethod() is not { } method || !_symbols.TryGetValue(method.Module.Assembly, out var symbols))
            return (null, 0);

        using var provider = MetadataReaderProvider.FromPortablePdbStream(new MemoryStream(symbols.Pdb.Value));
        MetadataReader reader = provider.GetMetadataReader();
        var handle = (MethodDefinitionHandle)MetadataTokens.Handle(method.MetadataToken);
        var statements = reader.GetMethodDebugInformation(handle).GetSequencePoints().Where(point => !point.IsHidden);
        SequencePoint last = statements.LastOrDefault(point => point.Offset <= frame.GetILOffset());
        return last.Document.IsNil
            ? (null, 0)
            : (reader.GetString(reader.GetDocument(last.Document).Name), last.StartLine);
    }

    private static byte[] SymbolsOf(Compilation source)
    {
        using var symbols = new MemoryStream();
        source.Emit(new MemoryStream(), symbols, options: WithLines);
        return symbols.ToArray();
    }
}
