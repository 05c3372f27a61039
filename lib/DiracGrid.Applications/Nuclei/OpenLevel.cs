namespace DiracGrid.Applications;

/// <summary>A level so near the Fermi surface that it may gain or lose nucleons.</summary>
/// <param name="Kind">Whose level it is.</param>
/// <param name="QuantumNumbers">Its κ, and its index among the levels of that κ.</param>
/// <param name="Held">The number of nucleons that it holds now.</param>
/// <param name="Energy">Its energy now.</param>
internal readonly record struct OpenLevel(Nucleon Kind, QuantumNumbers QuantumNumbers, int Held, double Energy)
{
    public (Nucleon Kind, QuantumNumbers QuantumNumbers) Name => (Kind, QuantumNumbers);

    public bool HasRoom => Held < QuantumNumbers.Capacity;
}
