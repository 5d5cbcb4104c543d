using System.Text;
using System.Text.Json;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning.Exports;

/// <summary>Every atom of a model, with nothing cut short: as text, or as JSON.</summary>
internal static class AtomList
{
    private const int JsonVersion = 1;

    public static string ToText(Classifier model)
    {
        var atoms = model.ScoreCard ?? string.Join('\n', LinesOf(model).Select(Phrase.Printable));
        return model.Schema.Rules?.Value is { } rules
            ? $"{atoms}\n\nrules:\n{Phrase.Printable(rules.ToText().TrimEnd(), kept: "\n\t")}\n"
            : $"{atoms}\n";
    }

    public static string ToJson(Classifier model)
    {
        using var stream = new MemoryStream();
        var schema = model.Schema;
        JsonOutput.Write(stream, json =>
        {
            json.WriteNumber("version", JsonVersion);
            json.WriteString("task", model.Task.ToString().ToLowerInvariant());
            json.WriteString("target", schema.Target);
            json.WriteStrings("classes", schema.Classes);
            json.WriteNumber("base", schema.Chain?.Centre ?? 0);
            json.WriteObjects("columns", schema.Inputs, input => WriteColumn(json, input));
            json.WriteObjects("atoms", model.Atoms, atom => WriteAtom(json, atom, model));
            json.WritePropertyName("rules");
            json.WriteRawValue(schema.Rules?.Bytes ?? "null"u8);
        });
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    private static IEnumerable<string> LinesOf(Classifier model)
    {
        var schema = model.Schema;
        static string Signed(double weight) => (weight > 0 ? "+" : "") + Cell.OfNumber(Thresholds.Rounded(weight, 6));
        var lines =
            from atom in model.Atoms
            orderby atom.Class, atom.Conditions.Length > 0, Math.Abs(atom.Weight) descending
            let owner = schema.Chain is null ? $"{schema.Classes[atom.Class]}: " : ""
            let premise = atom.Conditions is [] ? "base" : atom.Describe(schema, isWhole: true)
            select (Signed(atom.Weight), owner + premise);
        (string, string)[] centre = schema.Chain is { } chain ? [(Signed(chain.Centre), "base")] : [];
        (string Weight, string Rule)[] all = [("weight", "rule"), .. centre, .. lines];
        var width = all.Max(line => line.Weight.Length);
        var reading = schema.Chain is null
            ? "add the weights of the rules that a row meets; the class with the highest total wins"
            : $"add the weights of the rules that a row meets; the total is the predicted {schema.Target}";
        return all.Select(line => $"{line.Weight.PadLeft(width)}  {line.Rule}")
            .Append(reading + (schema.Rules is null ? "" : "; a class that the rules exclude never wins"));
    }

    private static void WriteColumn(Utf8JsonWriter json, Input input)
    {
        json.WriteString("name", input.Name);
        json.WriteString("kind", input.Kind.ToString().ToLowerInvariant());
        json.WriteStrings("categories", input.Categories);
        json.WriteBoolean("derived", input.IsDerived);
    }

    private static void WriteAtom(Utf8JsonWriter json, WeightedAtom atom, Classifier model)
    {
        json.WriteString("class", model.Schema.Chain is null ? model.Classes[atom.Class] : null);
        json.WriteNumber("weight", (double)atom.Weight);
        json.WriteNumber("support", atom.Support);
        json.WriteStrings("conditions", atom.Conditions.Select(each => each.Describe(model.Schema, isWhole: true)));
        json.WriteObjects("tests", atom.Conditions, condition => WriteTest(json, condition, model.Schema.Inputs));
    }

    private static void WriteTest(Utf8JsonWriter json, Condition condition, Input[] inputs)
    {
        var feature = condition.Feature;
        json.WriteString("column", inputs[feature.Column].Name);
        if (feature.IsPair)
        {
            json.WriteString("plus", inputs[feature.Other].Name);
            json.WriteNumber("times", feature.Factor);
        }
        else if (!feature.IsColumn)
        {
            json.WriteString("part", feature.Part.ToString().ToLowerInvariant());
        }

        if (condition.Set is { } set)
        {
            json.WriteStrings("in", set.Members.Select(category => inputs[feature.Column].Categories[category]));
        }

        if (condition is { Set: null, HasLow: true })
        {
            json.WriteNumber("above", condition.Low);
        }

        if (condition is { Set: null, HasHigh: true })
        {
            json.WriteNumber("at_most", condition.High);
        }

        json.WriteBoolean("negated", condition.Negated);
    }
}
