// How does accuracy grow with the number of training rows? This is learning-curve.lx on the C# library.
//
//     dotnet run programs/experiments/learning-curve.cs [SEED [TRIALS [SIZE...]]]

#:project ../../src/AmlDl/AmlDl.csproj
#:property PublishAot=false

using System.Globalization;
using AmlDl;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var numbers = Array.ConvertAll(args, int.Parse);
var seed = numbers is [var first, ..] ? first : 0;
var trials = numbers is [_, var second, ..] ? second : 5;
var sizes = numbers.Length > 2 ? numbers[2..] : [10, 20, 40, 100];

var here = (string)AppContext.GetData("EntryPointFileDirectoryPath")!;
var data = Table.Load(Path.Combine(here, "../iris.csv"), new TableOptions { Target = "species" });

Console.WriteLine("rows,accuracy,low,high");
foreach (var size in sizes)
{
    var (mean, deviation) = Enumerable.Range(0, trials).Select(i => Trial(size, seed + i)).MeanStandardDeviation();
    var margin = StudentT.InvCDF(0, 1, trials - 1, 0.975) * deviation / Math.Sqrt(trials);
    Console.WriteLine($"{size},{Round(mean)},{Round(mean - margin)},{Round(mean + margin)}");
}

double Trial(int size, long trialSeed)
{
    var (train, test) = data.Split(0.3, trialSeed);
    var learned = Engine.Local.Learn(train.Take(size), new LearnOptions { Seed = trialSeed });
    return learned.Classifier.Score(test).Accuracy;
}

static double Round(double value) => Math.Round(value, 3, MidpointRounding.AwayFromZero);
