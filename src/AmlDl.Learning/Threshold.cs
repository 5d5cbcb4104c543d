using System.Globalization;
using AmlDl.Core.Text;

namespace AmlDl.Learning;

/// <summary>A class that is predicted just if it has this probability or more.</summary>
internal sealed record Threshold(int Class, double Probability)
{
    private static readonly string[] WordsForYes = ["yes", "y", "true", "t", "1"];

    /// <summary>Reads <c>CLASS=P</c>; or for two classes <c>P</c> alone, which is for yes or the rarer.</summary>
    /// <exception cref="InputException">The text is neither, or the model has no such class.</exception>
    public static Threshold Parse(string text, Classifier classifier)
    {
        var classes = classifier.Schema.Classes;
        var sign = text.LastIndexOf('=');
        if (!double.TryParse(text.AsSpan(sign + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out var least)
            || least is not (>= 0 and <= 1))
        {
            throw new InputException($"found --threshold '{text}', wanted a probability from 0 to 1, or CLASS=P");
        }

        var names = Phrase.List(classes.Select(name => $"'{name}'"), classes.Length, 10);
        var watched = sign >= 0 ? classifier.Schema.IndexOf(classes).Find(text[..sign].Trim()) : UsualClass(classifier);
        return watched >= 0 ? new Threshold(watched, least) : throw new InputException(sign >= 0
            ? $"found the class '{text[..sign]}' in --threshold, wanted one of {names}"
            : $"say which class --threshold is for, as in '{classes[0]}={text}'; the classes are {names}");
    }

    private static int UsualClass(Classifier classifier)
    {
        var classes = classifier.Schema.Classes;
        if (classes.Length != 2)
        {
            return -1;
        }

        var yes = Array.FindLastIndex(classes, name => WordsForYes.Contains(name, StringComparer.OrdinalIgnoreCase));
        return yes < 0 && classifier.Record.Evaluation?.Confusion is [var first, var second, ..]
            ? (first.Sum() < second.Sum() ? 0 : 1)
            : yes;
    }
}
