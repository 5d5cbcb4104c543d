using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AmlDl.Learning.Training;

namespace AmlDl.Learning.Cards;

/// <summary>Some atoms with the weights that fit the rows best, found all at once by Newton's method.</summary>
internal sealed class CardFit
{
    /// <summary>Pulls each weight towards 0, as much as a few rows would.</summary>
    public const float Ridge = 1.5f;

    private const double RidgeOfBases = 0.01;
    private const int MostSteps = 30;

    private readonly CardRows rows;
    private readonly Cells cells;
    private readonly CellLoss function;

    /// <summary>The bases, and then the atoms.</summary>
    private readonly Term[] terms;
    private readonly double[] points;
    private readonly double[] predictions;
    private readonly Cholesky curvature;

    private CardFit(CardRows rows, Cells cells, Term[] terms, double[] start)
    {
        (this.rows, this.cells, this.terms) = (rows, cells, terms);
        function = new CellLoss(rows, cells, terms);
        points = start;
        var here = At(points);
        for (var step = 0; ; step++)
        {
            curvature = new Cholesky(here.Curvatures, terms.Length);
            var move = curvature.Solve(here.Slopes);
            var promise = move.Zip(here.Slopes).Sum(pair => pair.First * pair.Second);
            if (step == MostSteps || promise < 0.02 * Math.Min(1, here.Loss))
            {
                break;
            }

            // A full step can overshoot where rows are nearly certain.
            var (before, loss) = (points, here.Loss);
            for (var length = 1.0; length == 1 || (here.Loss > loss && length > 1e-3); length /= 2)
            {
                points = [.. before.Zip(move, (point, change) => point + (length * change))];
                here = At(points);
            }
        }

        (Loss, predictions) = (here.Loss, here.Predictions);
    }

    public ArraySegment<Term> Atoms => new ArraySegment<Term>(terms)[rows.Bases.Length..];

    /// <summary>The loss, with that of the ridge.</summary>
    public double Loss { get; }

    /// <summary>The gain that chance gives an atom: the variance left in a number, or 1, or less if taught.</summary>
    public double Noise => rows.Data.IsRegression ? Math.Max(1e-6, 2 * Loss / Math.Max(1, function.TotalWeight))
        : rows.Data.TeacherScores is [] ? 1
        : 0.3;

    public static CardFit Of(CardRows rows, Term[] atoms) =>
        Of(rows, [.. rows.Bases, .. atoms], new double[rows.Bases.Length + atoms.Length]);

    public CardFit With(Term atom) =>
        new CardFit(rows, cells.Split(atom.Mask), [.. terms, atom], [.. points, 0]).Lawful();

    public CardFit Without(Term atom)
    {
        var at = Array.IndexOf(terms, atom);
        return Of(rows, [.. terms[..at], .. terms[(at + 1)..]], [.. points[..at], .. points[(at + 1)..]]);
    }

    /// <summary>The bases and atoms. An atom's strength is what the loss would rise by without it.</summary>
    public IEnumerable<(int Class, CodedAtom Atom)> ToAtoms() => terms.Select((term, i) =>
    {
        var strength = term.Conditions is [] ? 0 : points[i] * points[i] / (2 * Column(i).Sum(part => part * part));
        return (term.Class, new CodedAtom(term.Conditions, (float)points[i], (float)strength));
    });

    /// <summary>What each row says about a further atom for a class.</summary>
    /// <param name="classNumber">The class.</param>
    /// <param name="room">Values of an earlier answer, which are overwritten if they have the right size.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScannedRows Scan(int classNumber, Vector128<float>[] room)
    {
        var (width, classes) = ((terms.Length + 2 + 3) / 4, rows.Data.Schema.ScoreCount);
        var ofCells = ScanCells(classNumber, width);
        var (cellOf, weights, targets) = (cells.CellOf, rows.Weights, rows.Targets);
        var values = room.Length >= cellOf.Length * width ? room : new Vector128<float>[cellOf.Length * (width + 1)];
        for (var place = 0; place < cellOf.Length; place++)
        {
            var own = values.AsSpan(place * width, width);
            var ofCell = ofCells.AsSpan(cellOf[place] * width, width);
            own[0] = weights[place] * (ofCell[0] + Vector128.CreateScalar(targets[(place * classes) + classNumber]));
            for (var i = 1; i < own.Length; i++)
            {
                own[i] = weights[place] * ofCell[i];
            }
        }

        return new ScannedRows(rows.Places, values, width);
    }

    private static CardFit Of(CardRows rows, Term[] terms, double[] start)
    {
        var cells = terms.Skip(rows.Bases.Length).Aggregate(rows.Start, (coarse, term) => coarse.Split(term.Mask));
        return new CardFit(rows, cells, terms, start).Lawful();
    }

    /// <summary>The same for a row of each cell that has the weight 1 and the target 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector128<float>[] ScanCells(int classNumber, int width)
    {
        var columns = new Vector128<float>[terms.Length * width];
        for (var term = 0; term < terms.Length; term++)
        {
            var floats = MemoryMarshal.Cast<Vector128<float>, float>(columns.AsSpan(term * width, width));
            Array.ConvertAll(Column(term), part => (float)part).CopyTo(floats[2..]);
        }

        var classes = rows.Data.Schema.ScoreCount;
        var values = new Vector128<float>[cells.Count * width];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var own = values.AsSpan(cell * width, width);
            var predicted = predictions.AsSpan(cell * classes, classes);
            own[0] = Vector128.Create(
                -(float)predicted[classNumber], (float)CellLoss.Curvature(predicted, classNumber, classNumber), 0, 0);
            foreach (var term in function.TermsOf(cell))
            {
                var shared = (float)CellLoss.Curvature(predicted, classNumber, terms[term].Class);
                for (var i = 0; i < width; i++)
                {
                    own[i] += shared * columns[(term * width) + i];
                }
            }
        }

        return values;
    }

    /// <summary>A term's direction, on axes along which the loss curves alike.</summary>
    private double[] Column(int term)
    {
        var unit = new double[terms.Length];
        unit[term] = 1;
        return curvature.Whiten(unit);
    }

    /// <summary>The fit without the atoms whose weights go against a direction.</summary>
    private CardFit Lawful() =>
        terms.Where((term, i) => term.Sign * points[i] < 0).FirstOrDefault() is { } wrong ? Without(wrong) : this;

    private (double Loss, double[] Slopes, double[] Curvatures, double[] Predictions) At(double[] weights)
    {
        var here = function.At(weights);
        for (var i = 0; i < weights.Length; i++)
        {
            var ridge = i < rows.Bases.Length ? RidgeOfBases : Ridge;
            here.Loss += ridge * weights[i] * weights[i] / 2;
            here.Slopes[i] -= ridge * weights[i];
            here.Curvatures[i * (weights.Length + 1)] += ridge;
        }

        return here;
    }
}
