namespace Orchestrator.Formats.Sheets.Layout;

/// <summary>
/// The usual headers of order and vehicle lists in English, German, Italian, French, Spanish and Dutch. A header is one noun with
/// any of its qualifiers, in any order and joined or apart: "Total weight", "Bruttogewicht", "Peso lordo".
/// </summary>
internal static class Vocabulary
{
    /// <summary>Stands for the one pair that a table has: a window or a shift.</summary>
    public const string Hours = "hours";

    private const int LongestKey = 48;

    private const string Customer = "customer client cust kunde kunden cliente klant klanten debitor debiteur consignee recipient empfänger "
        + "destinatario destinataire ontvanger account shipto";

    private const string Order = "order sales delivery shipment auftrag auftrags bestell bestellung beleg lieferschein sendung sendungs ordine "
        + "commande pedido orden bestelling opdracht zending";

    private const string Number = "id no nr n num number code nummer numero codice cod codigo ref reference referenz riferimento referencia referentie";

    private const string Name = "name nome nom nombre naam company firma ragionesociale raisonsociale razonsocial bedrijf";

    private const string Vehicle = "vehicle vehicles truck fahrzeug fahrzeuge kfz lkw veicolo veicoli mezzo mezzi véhicule véhicules camion "
        + "vehículo vehículos voertuig voertuigen wagen";

    private const string Delivery = "delivery deliver liefer lieferung anliefer anlieferung zustell zustellung consegna livraison entrega reparto "
        + "lever levering aflever aflevering bezorg bezorging";

    private const string Time = "time zeit uhrzeit uhr ora orario ore heure horaire hora horario tijd uur";

    private const string Window = "window tw slot fenster finestra fascia fasciaoraria finestraoraria créneau plage fenêtre ventana franja "
        + "franjahoraria ventanahoraria venster tijdvak";

    private const string Shift = "shift work working schicht arbeits turno service travail trabajo jornada dienst werk";

    private const string OfAmount = $"total gesamt summe totale totaal {Order} {Delivery} ordered in en kg";

    private const string OfHours = $"{Time} {Window} {Delivery} {Shift} öffnungs annahme openings";

    private const string OfPosition = $"geo gps coord geografische wgs84 {Customer} {Delivery}";

    private const string OfDuration = $"{Time} duration dauer tempo durata temps durée tiempo duración duur";

    private static readonly HashSet<string> Fillers = ["of", "the", "de", "di", "del", "della", "du", "des", "la", "d"];

    /// <summary>Where a header fits several, the first that suits its cells is taken.</summary>
    private static readonly Term[] Terms =
    [
        new("lat", "lat latitude breitengrad latitudine latitud breedtegraad", OfPosition),
        new("lon", "lon lng long longitude längengrad longitudine longitud lengtegraad", OfPosition),
        new("lat", "breite breedte", OfPosition) { Rank = 2 },
        new("lon", "länge lengte", OfPosition) { Rank = 2 },
        new("demand", "weight wt gewicht peso poids masse kg kgs kilo kilos", $"{OfAmount} gross brutto lordo brut bruto"),
        new("demand", "demand load bedarf ladung domanda carico demande charge demanda carga vraag lading", OfAmount),
        new("demand", "weight gewicht peso poids", $"{OfAmount} net netto neto") { Rank = 2 },
        new("demand", "quantity qty menge quantità qta quantité qté cantidad hoeveelheid aantal anzahl", OfAmount) { Rank = 2 },
        new("demand", "pallets paletten pallet bancali palettes palets palés colli colis bultos volume volumen m3 cbm", $"{OfAmount} m3 {Number} anzahl aantal")
        {
            Rank = 2,
        },
        new("serviceTime", "service unloading unload dwell entlade entladung ablade servizio scarico déchargement servicio descarga lossen", OfDuration),
        new("serviceTime", "stoptime stopduration standzeit stoppzeit haltezeit tempososta tempsarrêt tiempoparada lostijd stoptijd", ""),
        new("serviceTime", "duration dauer durata durée duración duur", ""),
        new(Table.DeliveryDate, "date datum data fecha", $"{Delivery} due requested planned wunsch richiesta souhaitée prevista gewenste"),
        new(Table.DeliveryDate, "deliveryday liefertag liefertermin wunschtermin giornoconsegna jourlivraison díaentrega leverdag", ""),
        new(Hours, "from start earliest after von ab beginn frühestens da dalle inizio apertura de début ouverture desde inicio van vanaf begin", OfHours)
        {
            Item = 0,
        },
        new(Hours, "to until end latest before by bis ende spätestens a alle fine chiusura fin fermeture jusquà hasta cierre tot eind einde", OfHours)
        {
            Item = 1,
        },
        new(Hours, Window, $"{Time} {Delivery} preferred"),
        new(Hours, $"{Time} hours zeiten orari horaires tijden", $"{Delivery} opening öffnungs openings"),
        new(Hours, "schicht turno dienst arbeitszeit werktijd workinghours", "") { Row = "vehicleType" },
        new("capacity", "capacity payload kapazität nutzlast zuladung capacità portata capacité chargeutile capacidad cargaútil capaciteit laadvermogen",
            $"max load weight lade carico charge carga {Vehicle}") { Row = "vehicleType" },
        new("capacities", "pallets paletten pallet bancali palettes palets palés volume volumen m3 cbm",
            $"max capacity kapazität capacità capacité capacidad capaciteit load lade laad spaces plätze stellplätze posti plaatsen m3 in {Vehicle}")
        {
            Row = "vehicleType",
        },
        new("capacity", "maxweight maxload maxgewicht pesomax poidsmax", "") { Row = "vehicleType" },
        new("count", "count quantity qty anzahl quantità nombre cantidad aantal", $"{Vehicle} available verfügbar") { Row = "vehicleType" },
        new("count", "numbervehicles numeroveicoli numerovehículos", "") { Row = "vehicleType" },
        new("depot", "depot base lager standort deposito magazzino entrepôt almacén standplaats magazijn", "home start heimat") { Row = "vehicleType" },
        new("id", "plate registration reg kennzeichen targa immatriculation plaque matrícula placa kenteken nummerplaat",
            $"licence license amtliches immatriculation {Number} {Vehicle}") { Row = "vehicleType", IsPlate = true },
        new("id", Vehicle, $"{Number} {Name} type typ tipo") { Row = "vehicleType", Rank = 3 },
        new("id", "type typ tipo", "") { Row = "vehicleType", Rank = 4 },
        new("id", "depot lager standort deposito magazzino entrepôt almacén magazijn", $"{Number} {Name}") { Row = "depot", Rank = 3 },
        new("id", Customer, Number) { Row = "customer", Rank = 2 },
        new("id", Name, Customer) { Rank = 4, IsName = true },
        new("id", Order, $"{Number} order") { Row = "customer", Rank = 5 },
        new("id", Number, "") { Rank = 6 },
        new("id", "address adresse anschrift indirizzo dirección adres", $"{Customer} {Delivery}") { Row = "customer", Rank = 7 },
    ];

    /// <summary>The terms that a header spells.</summary>
    public static IEnumerable<Term> Match(string header)
    {
        // "de" is a filler in "heure de livraison", and the noun in "livraison de".
        var words = Words.Unaccented(header);
        var key = string.Concat(words.Where((word, index) => index == words.Length - 1 || !Fillers.Contains(word)));
        return key.Length is > 0 and <= LongestKey ? Terms.Where(term => term.IsSpelt(key)) : [];
    }

    /// <param name="nouns">Between blanks, as the qualifiers are.</param>
    internal sealed class Term(string column, string nouns, string qualifiers)
    {
        private readonly string[] nouns = Keys(nouns), qualifiers = Keys(qualifiers);

        public string Field => column;

        /// <summary>The kind of row for which it holds, or null for all.</summary>
        public string? Row { get; init; }

        public int? Item { get; init; }

        public int Rank { get; init; } = 1;

        /// <summary>It names one vehicle, not a type.</summary>
        public bool IsPlate { get; init; }

        /// <summary>It gives the name where another column gives the id.</summary>
        public bool IsName { get; init; }

        public bool IsSpelt(string rest, bool hasNoun = false) => rest.Length == 0
            ? hasNoun
            : (!hasNoun && Begins(rest, nouns).Any(after => IsSpelt(after, hasNoun: true))) || Begins(rest, qualifiers).Any(after => IsSpelt(after, hasNoun));

        private static string[] Keys(string words) =>
            [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => string.Concat(Words.Unaccented(word))).Distinct()];

        private static IEnumerable<string> Begins(string text, string[] starts) =>
            starts.Where(start => text.StartsWith(start, StringComparison.Ordinal)).Select(start => text[start.Length..]);
    }
}
