using AmlDl.Core.Ordering;
using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Proving;

/// <summary>Reads a claim. Its conditions are in the words that <see cref="Condition.Describe"/> prints.</summary>
internal sealed class ClaimReader(RowSpace space, string claim, SourceLocation line)
{
    private static readonly string[] AfterHead = ["if"];
    private static readonly string[] AfterValue = ["and", "or", ")", "if", "<", ">", "≤", "≥"];
    private static readonly string[] AfterCategory = ["and", "or", ")", ","];
    private static readonly string[] AfterSubject = [.. ClaimText.Signs, "is", "in", "not in", ")"];
    private static readonly string[] AfterColumn = [.. AfterSubject, "+", "-"];
    private static readonly string[] AfterDatePart = [.. AfterValue, ".."];
    private static readonly DatePart[] DateParts = [DatePart.Weekday, DatePart.Month, DatePart.Hour];

    private readonly ClaimText text = new(claim, line);
    private readonly Schema schema = space.Schema;
    private readonly string[] columns = Array.ConvertAll(space.Schema.Inputs, input => input.Name);

    /// <exception cref="InputException">It is no claim, or names what the model does not know.</exception>
    public Claim Read()
    {
        RowClaim head = schema.Chain is null ? ClassHead() : NumberHead();
        var headEnd = text.Position;
        if (text.IsAtEnd || (text.Take("if always") && text.IsAtEnd))
        {
            return head;
        }

        text.Position = headEnd;
        text.Require("if");
        var location = text.Here;
        List<Condition> conditions = [ReadCondition()];
        while (text.Take("and"))
        {
            conditions.Add(ReadCondition());
        }

        return text.IsAtEnd
            ? head with { Conditions = [.. conditions], Location = location }
            : throw text.Unexpected("'and' or the end; for 'or', make two claims");
    }

    private ClassClaim ClassHead()
    {
        // A class may itself start with "not", or be called like the target.
        var start = text.Position;
        var isClass = text.TakeName(schema.Classes, AfterHead) >= 0;
        text.Position = start;
        var isDenied = !isClass && text.Take("not");
        var afterNot = text.Position;
        if (!isClass && TakeTarget() && text.TakeRelation() is (Relation.Equal or Relation.Unequal) and var relation)
        {
            isDenied ^= relation == Relation.Unequal;
        }
        else
        {
            text.Position = afterNot;
        }

        return new ClassClaim(claim.Trim(), space, ReadName("class", schema.Classes, AfterHead, ""), isDenied);
    }

    private NumberClaim NumberHead() =>
        TakeTarget() && text.TakeRelation() is { } relation and not (Relation.Equal or Relation.Unequal)
            ? new NumberClaim(claim.Trim(), space, relation, ReadValue(ColumnKind.Number))
            : throw new InputException(
                $"'{schema.Target}' is a number, so a claim starts with 'prediction' and one of <, <=, >, >=",
                text.Here);

    private bool TakeTarget() => text.TakeName(["prediction", schema.Target], AfterSubject) >= 0;

    private Condition ReadCondition()
    {
        var start = text.Position;
        if (text.TakeName(columns, AfterColumn) >= 0)
        {
            text.Position = start;
            return OrMissing(Comparison());
        }

        var isNegated = text.Take("not (");
        if (!isNegated && !text.Take("("))
        {
            return OrMissing(Comparison());
        }

        var inner = OrMissing(Comparison());
        text.Require(")");
        return isNegated ? inner.Opposite : inner;
    }

    /// <summary>A condition holds for a missing cell if it is the negation of one that does not.</summary>
    private Condition OrMissing(Condition condition)
    {
        var location = text.Here;
        if (!text.Take("or missing") || condition.Negated)
        {
            return condition;
        }

        if (condition.Set is { } set)
        {
            var all = Enumerable.Range(0, schema.Inputs[condition.Feature.Column].Categories.Length + 1);
            return Condition.IsAmong(condition.Feature.Column, all.Except(set.Members), negated: true);
        }

        return condition.HasLow != condition.HasHigh
            ? new Condition(
                condition.Feature,
                condition.HasLow ? double.NegativeInfinity : condition.High,
                condition.HasLow ? condition.Low : double.PositiveInfinity,
                Negated: true)
            : throw new InputException("'or missing' goes with one bound; make two claims", location);
    }

    private Condition Comparison()
    {
        var start = text.Position;
        var first = text.TakeText(AfterValue);
        var isRange = Cell.OfTimeOrMonth(first) is not null || Cell.OfPlain(first).Kind != CellKind.Text;
        var before = text.TakeRelation();
        var afterRelation = text.Position;
        text.Position = start;
        if (isRange && before is not null && text.TakeName(columns, AfterColumn) < 0)
        {
            text.Position = afterRelation;
            return Range(start, before.Value.Mirrored());
        }

        text.Position = start;
        var feature = Subject();
        if (text.Take("is"))
        {
            var present = text.Take("not") ? Condition.IsPresent(feature) : Condition.IsPresent(feature).Opposite;
            text.Require("missing");
            return present;
        }

        var location = text.Here;
        var isList = text.Take("in");
        var relation = isList ? Relation.Equal : (isList = text.Take("not in")) ? Relation.Unequal : text.TakeRelation()
            ?? throw text.Unexpected("a comparison, 'in' or 'is missing'");
        var input = schema.Inputs[feature.Column];
        return input.Kind == ColumnKind.Category ? Categories(feature.Column, relation, isList, location)
            : isList && feature.Part != DatePart.None ? Span(feature, relation == Relation.Unequal)
            : isList ? throw new InputException($"'{input.Name}' is ordered; wanted bounds, not a list", location)
            : Condition.Compares(feature, relation, ValueOf(feature));
    }

    /// <summary>
    /// Reads the rest of <c>3 &lt; x &lt;= 5</c>. Its first value is read last, once its kind is known.
    /// </summary>
    private Condition Range(int start, Relation first)
    {
        var location = text.Here;
        var feature = Subject();
        if (IsOfCategories(feature.Column))
        {
            throw NoOrder(feature.Column, location);
        }

        location = text.Here;
        var relation = text.TakeRelation();
        var second = relation is null ? null : Condition.Compares(feature, relation.Value, ValueOf(feature));
        var end = text.Position;
        text.Position = start;
        var bound = Condition.Compares(feature, first, ValueOf(feature));
        text.Position = end;
        return second is null ? bound
            : second.Direction * bound.Direction == -1
                ? bound with { Low = Math.Max(bound.Low, second.Low), High = Math.Min(bound.High, second.High) }
            : throw new InputException("the two comparisons of a range must point the same way", location);
    }

    private Condition Categories(int column, Relation relation, bool isList, SourceLocation location)
    {
        var input = schema.Inputs[column];
        if (relation is not (Relation.Equal or Relation.Unequal))
        {
            throw NoOrder(column, location);
        }

        var members = new List<int>();
        do
        {
            members.Add(ReadName("category", input.Categories, AfterCategory, $" in '{input.Name}'"));
        }
        while (isList && text.Take(","));

        return Condition.IsAmong(column, members, relation == Relation.Unequal);
    }

    private Condition Span(Feature feature, bool isNegated)
    {
        var first = ValueOf(feature);
        text.Require("..");
        var location = text.Here;
        return ValueOf(feature) is var last && last >= first
            ? Condition.IsWithin(feature, first, last) with { Negated = isNegated }
            : throw new InputException("a span cannot run past the end of a week, year or day; use 'not in'", location);
    }

    private Feature Subject()
    {
        var (start, location) = (text.Position, text.Here);
        var isColumn = text.TakeName(columns, AfterColumn) >= 0;
        text.Position = start;
        var part = isColumn ? DatePart.None : Array.Find(DateParts, each => text.Take($"{each} ("));
        var column = ReadColumn();
        if (part != DatePart.None)
        {
            text.Require(")");
            return schema.Inputs[column].Kind is ColumnKind.Date or ColumnKind.Month
                ? new Feature(column, Part: part)
                : throw new InputException($"'{columns[column]}' holds no dates", location);
        }

        var sign = text.Take("+") ? 1 : text.Take("-") ? -1 : 0;
        if (sign == 0)
        {
            return new Feature(column);
        }

        start = text.Position;
        var factor = Cell.OfPlain(text.TakeText(["*", .. AfterSubject]));
        var hasFactor = factor is { Kind: CellKind.Number, Number: not 0 } && text.Take("*");
        text.Position = hasFactor ? text.Position : start;
        var other = ReadColumn();
        return other != column && !IsOfCategories(column) && !IsOfCategories(other)
            ? new Feature(column, other, sign * (hasFactor ? factor.Number : 1))
            : throw new InputException("a sum takes two different columns of numbers, dates or times", location);
    }

    private int ReadColumn()
    {
        var location = text.Here;
        return text.TakeName(columns, AfterColumn) is >= 0 and var known ? known
            : text.IsAtEnd ? throw text.Unexpected("a column")
            : new ColumnIndex(columns).Require(text.TakeText(AfterSubject), location);
    }

    private int ReadName(string kind, string[] names, string[] endings, string owner)
    {
        var location = text.Here;
        if (text.TakeName(names, endings) is >= 0 and var known)
        {
            return known;
        }

        var name = text.IsAtEnd ? throw text.Unexpected($"a {kind}") : text.TakeText(endings);
        var hint = Spelling.Suggestion(name, names) is { Length: > 0 } suggestion
            ? suggestion
            : $"; it knows {Phrase.List(names.Select(each => $"'{each}'"), names.Length, CategorySet.MostNamed)}";
        return schema.IndexOf(names).Find(name) is >= 0 and var found
            ? found
            : throw new InputException($"the model has no {kind} '{name}'{owner}{hint}", location);
    }

    private double ValueOf(Feature feature)
    {
        if (feature.Part == DatePart.None)
        {
            return ReadValue(feature.KindOver(schema.Inputs[feature.Column].Kind));
        }

        var (least, most) = Calendar.RangeOf(feature.Part);
        var names = Enumerable.Range(least, most - least + 1).Select(n => Calendar.NameOf(feature.Part, n)).ToArray();
        return least + ReadName(feature.Part.ToString().ToLowerInvariant(), names, AfterDatePart, "");
    }

    private double ReadValue(ColumnKind kind)
    {
        var start = text.Position;
        var written = text.TakeText(AfterValue);

        // A table may hold dates as serial numbers, but in a claim 2024 is more likely meant as a year.
        var isSerial = kind != ColumnKind.Number && Cell.OfPlain(written).Kind == CellKind.Number;
        if (!isSerial && Cell.NumberOf(written, kind, ReadingEdition.Second) is { } value)
        {
            return value;
        }

        text.Position = start;
        var wanted = kind switch
        {
            ColumnKind.Date => "a date, as in 2024-01-31",
            ColumnKind.Month => "a month, as in 2024-01",
            ColumnKind.Time => "a time, as in 18:30",
            _ => "a plain number, as in 20000.5",
        };
        throw written is "" ? text.Unexpected(wanted) : new($"found '{written}', wanted {wanted}", text.Here);
    }

    private bool IsOfCategories(int column) => schema.Inputs[column].Kind == ColumnKind.Category;

    private InputException NoOrder(int column, SourceLocation location) =>
        new($"'{columns[column]}' holds categories, which have no order; use =, !=, in or not in", location);
}
