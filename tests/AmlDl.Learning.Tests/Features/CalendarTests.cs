using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Features;

public sealed class CalendarTests
{
    [Theory]
    [InlineData("weekday(at) in Sat..Sun")]
    [InlineData("month(at) = Dec")]
    [InlineData("hour(at) in 0..5")]
    public void A_part_of_a_date_is_learned_and_holds_in_later_years(string condition)
    {
        Table Rows(int year) => Generate("at,class", 1500, seed: year, random =>
        {
            var at = new DateTime(year, 1, 1).AddMinutes(random.Next(3 * 365 * 24 * 60));
            var holds = condition[0] == 'w' ? at.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday
                : condition[0] == 'm' ? at.Month == 12
                : at.Hour < 6;
            return $"{at:yyyy-MM-dd HH:mm},{(holds ? "yes" : "no")}";
        });

        var classifier = Classifier.FromBytes(Learn(Rows(2018)).ToBytes(), null);

        Assert.Contains($"yes if {condition}", Sentences(classifier));
        Assert.Equal(1, Classifier.Merge(classifier, classifier).Score(Rows(2022)).Accuracy);
    }

    [Theory]
    [InlineData("05:43", "06:21", "06:00")]
    [InlineData("06:01", "06:22", "06:15")]
    [InlineData("0:00:03.2", "0:00:04.5", "00:00:04")]
    [InlineData("2020-01", "2020-02", "2020-01")]
    [InlineData("2020-01-01 08:10", "2020-01-01 09:40", "2020-01-01 09:00:00")]
    public void A_threshold_is_a_round_value_in_the_form_of_its_column(string low, string high, string threshold) =>
        Assert.Contains($"a if at <= {threshold}", Sentences(Learn(Parse($"at,class\n{low},a\n{high},b"))));

    private static List<string> Sentences(Classifier classifier) =>
        [.. new ClassifierOutline(classifier).Atoms.Select(atom => atom.Sentence)];
}
