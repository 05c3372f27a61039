// Prints Table II of L. Li, J. Hu, Y. Zhang and H. Shen (arXiv:2510.19201) with only the SDK and the core library:
//     dotnet run --file notebooks/table2.cs
#:project ../lib/DiracGrid/DiracGrid.csproj
#:property PublishAot=false
#:property InvariantGlobalization=true

using DiracGrid;

var tin = WoodsSaxon.KoepfRing(Nucleus.Parse("132Sn"), Nucleon.Neutron);
var grid = Grid.Uniform(radius: 20, points: 500);
(string Name, Scheme Scheme)[] columns =
[
    ("3PSGM", Scheme.Sgm3), ("3PNHSGM", Scheme.NonHermitianSgm3), ("3PADF", Scheme.Adf3),
    ("5PSGM", Scheme.Sgm5), ("5PNHSGM", Scheme.NonHermitianSgm5), ("5PADF", Scheme.Adf5),
];

Console.WriteLine("E (MeV)" + string.Concat(columns.Select(column => $"{column.Name,10}")));
foreach (int kappa in (int[])[-1, +1])
{
    var states = columns.SelectMany(column => Dirac.BoundStates(tin, kappa, column.Scheme, grid));
    foreach (var row in states.GroupBy(state => state.Label))
        Console.WriteLine($"{row.Key,-7}" + string.Concat(row.Select(state => $"{state.Energy,10:F3}")));
}
