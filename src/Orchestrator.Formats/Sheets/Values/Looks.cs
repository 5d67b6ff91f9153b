using System.Text.RegularExpressions;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;

namespace Orchestrator.Formats.Sheets.Values;

/// <summary>What a column seems to hold, by its cells and units in any language, and by its header in the more common ones.</summary>
internal static partial class Looks
{
    public const string Load = "a load", Time = "a time", Date = "a date";

    /// <summary>A stem counts anywhere in a header, since compounds hide it. A short word counts only alone.</summary>
    private static readonly (string Look, string[] Stems, string[] Words)[] Signs =
    [
        Sign(
            Load,
            "weight gewicht poids volum pallet palet bancali quantit cantidad menge anzahl aantal hoeveelheid payload nutzlast capacit kapazit "
                + "lademeter laadmeter hmotnost ağırlık objętość ilość 重量 体积 数量 무게",
            "kg kgs lb lbs tons tonnes cbm ldm qty qta qté wt load demand mass masse massa masa peso carico carga charge ladung lading colli colis "
                + "bultos units pieces pcs stück cartons boxes crates parcels packages litres liters waga vikt vekt vægt paino súly вес масса объем кг"),
        Sign(
            Date,
            "datum fecha termin liefertag wochentag weekday 日期 日付",
            "date data dato day tag giorno jour día dag дата tarih"),
        Sign(
            Time,
            "zeit tijd dauer duration durata durée duración orari horair horari window fenster finestra créneau ventana deadline godzin 时间 時間",
            "time times hour hours minutes mins uhr ora ore heure heures hora horas temps tempo tiempo uur duur eta czas tid aika время saat"),
    ];

    /// <summary>Numbers under such a header are no amount.</summary>
    private static readonly string[] Labels = Keys(
        "id no nr n num number code zip plz cap cp postal postcode postleitzahl phone tel telephone telefon telefono telefoon mobile fax line pos "
            + "position row index nummer numero hausnummer huisnummer codice codigo ref reference priority priorität route tour zone unnamed");

    private static readonly string[] Money = Keys("price cost value preis kosten wert prezzo costo prix coût precio coste prijs");

    /// <param name="cells">Those that are not blank.</param>
    /// <returns>One of the three looks, or null.</returns>
    public static string? Of(string header, IReadOnlyList<Cell> cells)
    {
        var telling = cells.Where(cell => !CellReader.SaysNothing(cell) && Amount(cell) is not { Value: 0 }).ToList();
        if (telling.Count == 0)
        {
            return null;
        }

        var (look, count) = telling.Select(Of).OfType<string>().CountBy(look => look).DefaultIfEmpty().MaxBy(counted => counted.Value);
        var units = telling.Select(cell => Units.Physical(cell.Text)).Distinct().ToList();

        // Lines in kg and in t would be added up as they stand.
        return 2 * count > telling.Count ? look : units.Count > 1 && units.TrueForAll(unit => unit is ("load", _)) ? Load : OfHeader(header);
    }

    /// <summary>Plain numbers under a header that does not call them a label or a price.</summary>
    public static bool MayBeAmounts(string header, IReadOnlyList<Cell> cells) =>
        header.Length > 0 && cells.All(cell => Amount(cell) is not null) && cells.Any(cell => Amount(cell)!.Value.Value != 0) && !IsMoney(header)
        && !Words.Unaccented(header).Any(word => Labels.Contains(word) || word.EndsWith("nr", StringComparison.Ordinal));

    /// <summary>Whether a cell is of the sort that a column holds, whatever else may be wrong with it.</summary>
    public static bool Suits(Cell cell, Column column) => column.Type == typeof(DateOnly)
        ? DateText.Serial(cell) is not null || DateText.Parse(cell.Text) is not null
        : cell.Kind != CellKind.Text || Amount(cell) is not null || Of(cell) is not null || (column.IsPair && Amount(First(cell)) is not null);

    public static bool IsMoney(string header) =>
        Words.Unaccented(header).Any(word => Money.Contains(word) || Units.IsMoney(word)) || header.Any(sign => Units.IsMoney($"{sign}"));

    private static (string, string[], string[]) Sign(string look, string stems, string words) => (look, Keys(stems), Keys(words));

    private static string[] Keys(string words) => [.. words.Split(' ').Select(word => string.Concat(Words.Unaccented(word)))];

    private static NumberText? Amount(Cell cell) =>
        cell.Kind == CellKind.Number ? new NumberText(cell.Number, Unit: cell.Unit) : cell.Kind == CellKind.Text ? NumberText.Parse(cell.Text) : null;

    private static Cell First(Cell cell) => Cell.Of(FirstWord().Match(cell.Text).Groups[1].Value);

    private static string? Of(Cell cell) => cell switch
    {
        { Kind: CellKind.Date } => Date,
        { Kind: CellKind.Time } => Time,

        // A lone letter may be part of a house number or a code.
        _ when Amount(cell) is { } number && (number.Unit is null || !ClockText.IsClock(cell.Text)) =>
            number.Unit is { Length: 1 } && !cell.Text.Contains(' ') && cell.Kind == CellKind.Text ? null : OfUnit(number.Unit),
        { Kind: CellKind.Text } when DateText.Parse(cell.Text) is not null => Date,
        { Kind: CellKind.Text } when ClockText.IsClock(cell.Text) || ShortWithClock().IsMatch(cell.Text) => Time,
        _ => null,
    };

    private static string? OfUnit(string? unit) =>
        unit is null
            ? null
            : Units.Physical(unit) is ("load", _) ? Load : Units.IsClock(unit) || (unit != "m" && Units.Seconds(unit) is not null) ? Time : null;

    private static string? OfHeader(string header)
    {
        var (name, remark) = Words.WithoutBrackets(header);
        var words = Words.Unaccented(header);
        var key = string.Concat(words);
        var trailing = Units.SplitTrailing(name).Unit is { Length: > 1 } unit ? unit : key.EndsWith("m3", StringComparison.Ordinal) ? "m3" : null;
        return IsMoney(header)
            ? null
            : OfUnit(remark ?? trailing) ?? Array.Find(Signs, sign => sign.Stems.Any(key.Contains) || sign.Words.Intersect(words).Any()).Look;
    }

    [GeneratedRegex(@"^\[?([0-9.]+) ?(?:[-–;|,/]|to )")]
    private static partial Regex FirstWord();

    /// <summary>Such as 08:00-12:00, 8h-12h or "ab 14:00", but no sentence that mentions a time.</summary>
    [GeneratedRegex(@"^\D{0,10}[0-9]{1,2}(?::[0-9]{2}| ?[ap]m|h[0-9]{0,2})\b.{0,25}$", RegexOptions.IgnoreCase)]
    private static partial Regex ShortWithClock();
}
