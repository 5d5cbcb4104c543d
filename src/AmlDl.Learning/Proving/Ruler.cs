using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Proving;

/// <summary>Which values a column can have, and which of them are ordinary.</summary>
/// <param name="Input">The column.</param>
/// <param name="Usual">About the median of training, or the commonest category.</param>
internal sealed record Ruler(Input Input, double Usual)
{
    private const double Day = Cell.SecondsPerDay;

    private static readonly double[] RoundSeconds = [Day, 3600, 60, 1, 1e-3];

    private static readonly Extent WholeCalendar =
        new(Cell.OfDate(DateTime.MinValue).Number, Cell.OfDate(DateTime.MaxValue.Date.AddDays(-1)).Number);

    /// <summary>Whether the rules read whole numbers only.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Whether a cell may be missing: training had such, or is not known to have had none.</summary>
    public bool MayBeMissing { get; init; }

    /// <summary>All that a question ranges over.</summary>
    public Extent All => Input.Kind switch
    {
        ColumnKind.Category => Extent.Of([.. Enumerable.Range(0, Input.Categories.Length)], MayBeMissing),
        ColumnKind.Date or ColumnKind.Month => Snap(WholeCalendar with { MayBeMissing = MayBeMissing }),
        _ => new Extent(double.MinValue, double.MaxValue, MayBeMissing),
    };

    /// <summary>The range of training.</summary>
    public Extent Trained => IsPixel ? new Extent(0, byte.MaxValue)
        : Input.Profile is { } seen && seen.Low <= seen.High ? new Extent(seen.Low, seen.High)
        : All with { MayBeMissing = false };

    public bool IsPixel { get; init; }

    /// <summary>Whether training seems to have had whole numbers only.</summary>
    public bool LooksWhole => Input.Kind == ColumnKind.Number
        && (Input.Profile is not { } seen || Array.TrueForAll([seen.Low, seen.High, seen.Size], double.IsInteger));

    /// <summary>The ruler of a model's column.</summary>
    /// <param name="model">The model.</param>
    /// <param name="column">The column's position.</param>
    /// <param name="common">Conditions on it that most rows of training met, and so the median too.</param>
    public static Ruler Of(Classifier model, int column, IEnumerable<Condition> common)
    {
        var input = model.Schema.Inputs[column];
        var seen = Array.Find(model.Record.Effects, effect => effect.Column == column)?.Values;
        var usual = input.Kind == ColumnKind.Category ? seen?[0] ?? 0
            : input.Profile is not { } profile || !double.IsFinite(profile.Size) ? 0
            : profile.Low >= 0 || seen is null ? Math.Clamp(profile.Size, profile.Low, profile.High)
            : seen[seen.Length / 2];
        var isPixel = model.Schema.Image is not null && !input.IsDerived;
        var mayBeMissing = input.Profile?.Missing > 0 || (input is { Profile: null, IsDerived: false } && !isPixel);
        var ruler = new Ruler(input, usual) { MayBeMissing = mayBeMissing, IsPixel = isPixel };
        var middle = common.Aggregate(ruler.Trained, (extent, condition) => extent.Where(condition));
        return ruler.Snap(middle).HasValues ? ruler with { Usual = ruler.Pick(middle, usual) } : ruler;
    }

    /// <summary>The same values, from the first that the column can have to the last.</summary>
    public Extent Snap(Extent extent) =>
        extent.HasValues && (IsWhole || Input.Kind is ColumnKind.Date or ColumnKind.Month)
            ? extent with { Low = Snap(extent.Low, up: true), High = Snap(extent.High, up: false) }
            : extent;

    /// <summary>
    /// The most ordinary value of an extent that is not empty; NaN if it has none but the missing one.
    /// </summary>
    public double Pick(Extent extent) => Pick(extent, Usual);

    /// <summary>A round value of an extent, as near to another as may be.</summary>
    public double Pick(Extent extent, double near)
    {
        if (extent.Contains(near) && (near == Usual || extent.Categories is not null) && Snap(near, up: true) == near)
        {
            return near;
        }

        extent = Snap(extent);
        if (!extent.HasValues || extent.Categories is not null)
        {
            return extent.HasValues ? extent.Low : double.NaN;
        }

        near = Math.Clamp(near, extent.Low, extent.High);
        foreach (var value in RoundValuesAround(near))
        {
            if (extent.Contains(value) && Snap(value, up: true) == value)
            {
                return value + 0.0;
            }
        }

        return Snap(near, up: true);
    }

    /// <summary>The neighbours of a value on ever finer scales.</summary>
    private IEnumerable<double> RoundValuesAround(double value)
    {
        int[] offsets = [0, 1, -1];
        if (Input.Kind != ColumnKind.Number)
        {
            return
                from step in RoundSeconds.Skip(Input.Kind == ColumnKind.Time ? 1 : 0)
                from offset in offsets
                select (Math.Round(value * Day / step) + offset) * step / Day;
        }

        // The first step is a hundredth to a tenth of the range of training.
        var trained = Input.Profile is { } seen && seen.High > seen.Low ? seen.High - seen.Low : 10;
        var width = Math.Max(Math.Abs(value) / 1e6, trained);
        var coarsest = Math.Min(2 - (int)Math.Ceiling(Math.Log10(Math.Min(width, 1e300))), LooksWhole ? 0 : 15);
        return
            from decimals in Enumerable.Range(coarsest, 16)
            from offset in offsets
            select Thresholds.Round(value + (offset * Math.Pow(10, -decimals)), decimals);
    }

    private double Snap(double value, bool up)
    {
        if (Input.Kind is not (ColumnKind.Date or ColumnKind.Month))
        {
            return !IsWhole ? value : up ? Math.Ceiling(value) : Math.Floor(value);
        }

        var second = Math.Round(value * Day);
        second += up && second / Day < value ? 1 : !up && second / Day > value ? -1 : 0;
        if (Input.Kind == ColumnKind.Date || Cell.MomentOf(second / Day) is not { } moment)
        {
            return second / Day;
        }

        var first = new DateTime(moment.Year, moment.Month, 1);
        var days = up && first < moment ? DateTime.DaysInMonth(moment.Year, moment.Month) : 0;
        return Cell.OfDate(first).Number + days;
    }
}
