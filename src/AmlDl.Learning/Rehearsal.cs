using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>Learns from a made-up table that is just large enough to run most of the code of training.</summary>
internal static class Rehearsal
{
    private const int Rows = 200;

    public static Classifier Run(bool isCard)
    {
        var (first, second) = (new double[Rows], new double[Rows]);
        var (colours, labels, lines) = (new int[Rows], new int[Rows], new int[Rows]);
        for (var row = 0; row < Rows; row++)
        {
            (first[row], second[row], colours[row], lines[row]) = (row % 7 / 2.0, row % 5, row % 4, row + 1);
            labels[row] = row % 7 > row % 5 && row % 4 < 2 ? 1 : 0;
        }

        var colour = new CategoryColumn("c", ["p", "q", "r", "s"], colours);
        Column[] columns = [new NumberColumn("a", first), new NumberColumn("b", second), colour];
        var table = new Table("rehearsal", columns, new CategoryColumn("class", ["no", "yes"], labels), lines);
        var options = new LearnOptions { Threads = 1, Rounds = isCard ? null : 1, Size = isCard ? 2 : null };
        return Learner.Learn(table, options, progress: null, CancellationToken.None).Classifier;
    }
}
