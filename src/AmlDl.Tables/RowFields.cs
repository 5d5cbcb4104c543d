using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables;

/// <summary>The cells of a row in memory: the entries of a dictionary, or the properties of any other object.</summary>
internal static class RowFields
{
    private static readonly ConditionalWeakTable<Type, PropertyInfo[]> Properties = [];

    public static IEnumerable<KeyValuePair<string, object?>> Of(object row)
    {
        ArgumentNullException.ThrowIfNull(row);
        return row switch
        {
            IEnumerable<KeyValuePair<string, object?>> entries => entries,
            IDictionary entries => entries.Keys.Cast<object>().Select(key => Field($"{key}", entries[key])),
            _ => Properties.GetValue(row.GetType(), PropertiesOf)
                .Select(property => Field(property.Name, property.GetValue(row))),
        };
    }

    /// <summary>The number that the reader gives a value in an ordered column, unless it has to read text.</summary>
    public static double? NumberOf(object? value) => value switch
    {
        null => double.NaN,
        string text => NumberText.TryParsePlain(text, out var number) ? number : null,
        DateOnly day => DateText.DaysOf(day.ToDateTime(TimeOnly.MinValue)),
        DateTime { Kind: not DateTimeKind.Local } moment =>
            DateText.DaysOf(moment.AddTicks(-(moment.Ticks % TimeSpan.TicksPerSecond))),
        _ => ValueText.NumberOf(value),
    };

    /// <summary>The text of a value in a column of categories.</summary>
    public static string TextOf(object? value) =>
        ValueText.NumberOf(value) is { } number ? NumberText.FormatWhole(number) : ValueText.Of(value);

    private static KeyValuePair<string, object?> Field(string name, object? value) => new(name, value);

    private static PropertyInfo[] PropertiesOf(Type type) => Array.FindAll(
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance),
        property => property.GetGetMethod() is not null && property.GetIndexParameters().Length == 0);
}
