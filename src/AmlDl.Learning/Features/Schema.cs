using AmlDl.Core.Files;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>A column that a model reads.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Kind">What its cells are.</param>
/// <param name="Categories">The categories that the model tells apart; none if it is ordered.</param>
/// <param name="IsDerived">Whether the rules compute it, so that the table does not have it.</param>
internal sealed record Input(string Name, ColumnKind Kind, string[] Categories, bool IsDerived = false)
{
    /// <summary>The most categories that are told apart. Each 254 cost a byte a row in training.</summary>
    public const int MostCategories = 32 * Coding.MostThresholds;

    /// <summary>What it was like in training; unknown for pixels, derived columns and models of version 1.</summary>
    public ColumnProfile? Profile { get; init; }

    /// <summary>The cell of a value. A category is given by its number.</summary>
    public Cell CellOf(double value) => Kind == ColumnKind.Category && !double.IsNaN(value)
        ? Cell.OfCategory(Categories[(int)value])
        : Cell.Of(Kind, value);

    /// <summary>A value as a table spells it; null for a missing one.</summary>
    public string? TextOf(double value) => double.IsNaN(value) ? null
        : Kind == ColumnKind.Category ? Categories[(int)value]
        : Cell.Of(Kind, value).ToString();

    public static Input Derived(string name) => new(name, ColumnKind.Category, ["no", "yes"], IsDerived: true);

    public static Input Of(Column column)
    {
        if (column is not CategoryColumn categories)
        {
            return new Input(column.Name, column.Kind, []);
        }

        // Among very many, a category of one row is not worth its room.
        var counts = categories.Counts();
        var commonest = Enumerable.Range(0, counts.Length)
            .Where(code => counts[code] > 0)
            .OrderByDescending(code => counts[code])
            .TakeWhile((code, rank) => rank < Coding.MostThresholds || counts[code] > 1)
            .Take(MostCategories)
            .Order();
        return new Input(column.Name, column.Kind, [.. commonest.Select(code => categories.Categories[code])]);
    }
}

/// <summary>What a model reads and what it answers.</summary>
internal sealed record Schema(Input[] Inputs, string Target, string[] Classes, ImageShape? Image, LazyRules? Rules)
{
    /// <summary>How the rows of training were read.</summary>
    public TableReading Reading { get; init; } = TableReading.Usual;

    /// <summary>The target's chain if it is a number; there are no classes then.</summary>
    public TargetChain? Chain { get; init; }

    /// <summary>The scores of a row: one for each class, or one for a number.</summary>
    public int ScoreCount => Math.Max(1, Classes.Length);

    /// <summary>The decimals to which a number or a score is printed.</summary>
    public int Decimals => Chain?.Decimals ?? 4;

    /// <summary>The columns that a table must have.</summary>
    public WantedColumns Wanted =>
        new([.. Inputs.Where(input => !input.IsDerived).Select(input => (input.Name, input.Kind))], Target, Image)
        {
            Reading = Reading,
        };

    /// <summary>Finds the spellings of another file among some of its categories or classes.</summary>
    public CategoryIndex IndexOf(IReadOnlyList<string> names) => new(names, Reading.Edition);

    /// <summary>The same with further categories after the known ones, of those that are new to their column.</summary>
    public Schema WithCategories(Func<Input, IEnumerable<string>> more)
    {
        Input Widened(Input input) => input is { Kind: ColumnKind.Category, IsDerived: false }
            ? input with { Categories = [.. input.Categories.Union(more(input))] }
            : input;
        return this with { Inputs = Array.ConvertAll(Inputs, Widened) };
    }

    /// <summary>
    /// Each row's class; the number of classes for a label that is none of them, and -1 for no label.
    /// </summary>
    public int[] ClassesOf(CategoryColumn labels)
    {
        labels = labels.WithMarksAsIn(Classes);
        var index = IndexOf(Classes);
        var classes = Array.ConvertAll(
            labels.Categories, label => index.Find(label) is >= 0 and var found ? found : Classes.Length);
        return Array.ConvertAll(labels.Codes, code => code < 0 ? -1 : classes[code]);
    }

    public static Schema Read(BinaryReader reader, int version, RulesReader readRules)
    {
        var inputs = reader.ReadList(() => new Input(
            reader.ReadString(),
            (ColumnKind)reader.ReadBelow((int)ColumnKind.Month + 1),
            reader.ReadList(reader.ReadString),
            reader.ReadBoolean())
        {
            Profile = version == 1 ? null : ColumnProfile.Read(reader),
        });
        var target = reader.ReadString();
        var classes = reader.ReadList(reader.ReadString);
        var image = ImageShape.Read(reader);
        var rules = reader.ReadArray<byte>() is { Length: > 0 } bytes ? new LazyRules(bytes, readRules) : null;
        var reading = version == 1 ? TableReading.First : TableReading.Read(reader);
        var chain = version >= 3 && classes is [] ? TargetChain.Read(reader) : null;
        return classes.Length >= 2 || (chain is not null && rules is null)
            ? new Schema(inputs, target, classes, image, rules) { Reading = reading, Chain = chain }
            : throw new InvalidDataException("There are too few classes.");
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(Inputs, input =>
        {
            writer.Write(input.Name);
            writer.Write7BitEncodedInt((int)input.Kind);
            writer.WriteList(input.Categories, writer.Write);
            writer.Write(input.IsDerived);
            ColumnProfile.Write(writer, input.Profile);
        });
        writer.Write(Target);
        writer.WriteList(Classes, writer.Write);
        ImageShape.Write(writer, Image);
        writer.WriteArray(Rules?.Bytes ?? []);
        Reading.Write(writer);
        Chain?.Write(writer);
    }
}
