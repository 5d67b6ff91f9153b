using System.Text;
using System.Text.Json;
using ClosedXML.Excel;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Sheets;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Sheets;

public sealed class OrderListTests
{
    internal const string Fleet = """
        { "id": "ours", "options": { "seed": 7 }, "columns": { "Booked on": "ignore", "Gramm": "demand" },
          "problem": { "kind": "routing", "timeUnit": "minutes", "travel": { "metric": "haversine", "speed": 0.5 },
            "depots": [{ "id": "yard", "lat": 48.1, "lon": 11.5 }], "vehicleTypes": [{ "id": "van", "depot": "yard", "capacity": 900, "count": 2 }] } }
        """;

    [Theory]
    [InlineData("Order No.;Customer No.;Customer Name;Latitude;Longitude;Total kg;Deliver from;Deliver by;Unloading time (min)")]
    [InlineData("Sales Order;Cust. ID;Company;GPS Lat;GPS Lng;Gross Weight [kg];Earliest delivery;Latest delivery;Service (min)")]
    [InlineData("Auftragsnummer;Kundennr.;Firma;Breitengrad;Längengrad;Bruttogewicht in kg;Zeitfenster von;Zeitfenster bis;Standzeit (Minuten)")]
    [InlineData("AUFTRAG;KUNDE;NAME;BREITE;LAENGE;GEWICHT_KG;LIEFERZEIT_VON;LIEFERZEIT_BIS;ENTLADEZEIT")]
    [InlineData("N. ordine;Codice cliente;Ragione sociale;Latitudine;Longitudine;Peso lordo (kg);Consegna dalle;Consegna alle;Tempo di scarico (min)")]
    [InlineData("N° de commande;Code client;Nom;Latitude;Longitude;Poids total (kg);Livraison de;Livraison à;Durée de déchargement (min)")]
    [InlineData("Commande;Client;Nom du client;Lat;Lon;Quantité;Heure de début;Heure de fin;Temps d'arrêt")]
    [InlineData("Nº pedido;Cliente;Nombre;Latitud;Longitud;Peso (kg);Entrega desde;Entrega hasta;Tiempo de servicio (min)")]
    [InlineData("Ordernummer;Klantnummer;Naam;Breedtegraad;Lengtegraad;Totaal gewicht;Levering van;Levering tot;Lostijd (min)")]
    public void The_usual_headers_are_known_in_six_languages(string header)
    {
        var read = Read($"{header}\nA-1;K7;Mill & Co;48,2;11,6;120,5;08:00;11:30;10");

        Book.AssertSame(
            new Customer { Id = "K7", Name = "Mill & Co", Lat = 48.2, Lon = 11.6, Demand = 120.5m, Window = [480, 690], ServiceTime = 10 },
            Assert.Single(read.Routing().Customers) with { Tags = null });
        Assert.Equal(("monday", 7), (read.Request!.Id, read.Request.Options.Seed));
        Assert.Contains(read.Notes, note => note.Contains("as demand", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Volume (m3)", "0.4", "looks like a second load")]
    [InlineData("Paletten", "2", "looks like a second load")]
    [InlineData("Nettogewicht", "90", "looks like a second load")]
    [InlineData("Tömeg (kg)", "90", "looks like a second load")]
    [InlineData("Βάρος", "90 kg", "looks like a second load")]
    [InlineData("Toimitus alkaen", "08:00", "looks like a time")]
    [InlineData("Okno", "8:00-12:00", "looks like a time")]
    [InlineData("Rozładunek (min)", "15", "looks like a time")]
    [InlineData("Toimituspäivä", "14.1.2027", "looks like a date")]
    [InlineData("Order date", "46390", "looks like a date")]
    public void A_column_that_could_change_the_plan_is_refused_until_it_is_dismissed(string header, string cell, string cause)
    {
        var orders = $"Customer,Lat,Lon,Weight,{header}\na,48.2,11.6,100,{cell}";

        var (refused, dismissed) = (Read(orders), Read(orders, $"{header}=ignore"));

        Assert.Contains($"column E: '{header}' {cause}", refused.Faults());
        Assert.Equal(new ColumnUse(4, header, Field: null, IsInDoubt: true), refused.Columns[^1]);
        Assert.Equal(100, dismissed.Routing().Customers[0].Demand);
        Assert.Contains(dismissed.Notes, note => note.EndsWith($"does not keep to them: '{header}'.", StringComparison.Ordinal));
    }

    [Fact]
    public void Columns_that_only_describe_an_order_travel_as_tags()
    {
        var read = Read("""
            Customer,Lat,Lon,kg,Street,PLZ,Phone,Price per kg,Group,Location,Pickup,Order no,Secret
            a,48.2,11.6,5,Mill Lane 12,01067,089 1234,2.5,retail,Ulm,no,7,x
            a,48.2,11.6,5,Mill Lane 12,01067,,2.5,retail,Ulm,no,8,x
            """, "Secret=ignore");

        var stop = Assert.Single(read.Routing().Customers);
        Assert.Equal(
            """{"Street":"Mill Lane 12","PLZ":"01067","Phone":"089 1234","Group":"retail","Location":"Ulm","Pickup":"no","Order no":"7; 8"}""",
            stop.Tags?.GetRawText());
        Assert.True(stop is { Demand: 10, Group: null, Location: null, Pickup: null });
        Assert.Contains("monday.csv: these columns are not read: 'Price per kg'.", read.Notes);
        Assert.Contains(read.Notes, note => note.Contains("'Group' is not taken for the rule", StringComparison.Ordinal));
        Assert.Equal("retail", Read("Customer,Lat,Lon,Group\na,48,11,retail", "Group=group").Routing().Customers[0].Group);
    }

    [Theory]
    [InlineData("Volume (m3)", "m3")]
    [InlineData("Volumen", "m3")]
    [InlineData("CBM", "m3")]
    [InlineData("Volume (l)", "volume")]
    [InlineData("Anzahl Paletten", "pallets")]
    [InlineData("Roll cages", "rollCages")]
    public void A_further_load_goes_to_the_capacity_that_measures_it(string header, string load)
    {
        var fleet = FleetOf(Fleet.Replace("\"count\": 2", $"\"capacities\": {{ \"{load}\": 5 }}"));

        var stops = Read($"Customer,Lat,Lon,Weight (kg),{header}\na,48,11,100,2\na,48,11,50,2.5\na,48,11,10,1", fleet).Routing().Customers;

        Assert.Equal([(150m, 4.5m), (10, 1)], stops.Select(stop => (stop.Demand, stop.Demands![load])));
    }

    [Fact]
    public void Plain_amounts_are_in_doubt_while_a_capacity_has_no_column()
    {
        var fleet = FleetOf(Fleet.Replace("\"count\": 2", "\"capacities\": { \"m3\": 5 }"));

        Assert.Contains("'Teher' may be a load", Read("Customer,Lat,Lon,Teher,Volumen (m3)\na,48,11,126,2", fleet).Faults());
        Assert.Equal(126, Read("Customer,Lat,Lon,Weight,Volumen (m3),Emelet\na,48,11,126,2,3", fleet).Routing().Customers[0].Demand);
    }

    [Fact]
    public void Loads_in_different_units_are_not_matched() => Assert.Contains(
        "looks like a second load",
        Read("Customer,Lat,Lon,Weight,Volume (l)\na,48,11,1,2", FleetOf(Fleet.Replace("\"count\": 2", "\"capacities\": { \"m3\": 5 }"))).Faults());

    [Theory]
    [InlineData("Capacity (m3),Capacity (kg)")]
    [InlineData("Ladevolumen,Nutzlast")]
    public void A_sheet_of_vehicles_may_have_a_volume_and_an_hourly_wage(string capacities)
    {
        var problem = Book.Csv(
            ("settings", "timeUnit,minutes"),
            ("vehicleTypes", $"id,depot,{capacities},durationCost (EUR/h)\nvan,hub,8,900,21"),
            ("customers", "id,x,y,Weight (kg),Volume (m3)\na,1,1,100,2")).Routing();

        var (van, order) = (problem.VehicleTypes[0], problem.Customers[0]);
        Assert.Equal((900m, 8m, 0.35m), (van.Capacity, van.Capacities!.Single().Value, van.DurationCost));
        Assert.Equal((100m, 2m), (order.Demand, order.Demands![van.Capacities!.Single().Key]));
    }

    [Theory]
    [InlineData("Time window", "08:00-12:00; 14:00-17:00")]
    [InlineData("Öffnungszeiten", "08:00-12:00 und 14:00-17:00")]
    [InlineData("Window 1,Window 2", "08:00-12:00,14:00-17:00")]
    [InlineData("Von,Bis,Von 2,Bis 2", "0800,1200,1400,1700")]
    public void Several_windows_stand_in_one_cell_or_in_numbered_columns(string header, string cells) =>
        Assert.Equal([[480, 720], [840, 1020]], Read($"Customer,Lat,Lon,{header}\na,48,11,{cells}").Routing().Customers[0].Windows);

    [Theory]
    [InlineData("Due time", "12:00", 720, null)]
    [InlineData("Due time,Late cost", "12:00,2", null, 720)]
    public void A_due_time_ends_the_window_unless_lateness_has_a_price(string header, string cells, int? closes, int? due)
    {
        var order = Read($"Customer,Lat,Lon,{header}\na,48,11,{cells}").Routing().Customers[0];

        Assert.Equal(((decimal?)closes, (decimal?)due), (order.Window?[1], order.DueTime));
    }

    [Theory]
    [InlineData("Customer,Lat,Lon,Weight\na,48.2,11.6,\"1,340\"")]
    [InlineData("Customer;Lat;Lon;Weight\na;48;11;1,340\nb;48;11;250\nc;48;11;980")]
    public void A_mark_that_the_other_numbers_show_to_be_for_thousands_is_read_so(string orders)
    {
        var read = Read(orders);

        Assert.Equal(1340, read.Routing().Customers[0].Demand);
        Assert.Contains(read.Notes, note => note.EndsWith("'1,340'.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Date,From,To", "2027-03-27,22:00,06:00")]
    [InlineData("From,To", "2027-03-27T22:00:00+01:00,2027-03-28T06:00:00+02:00")]
    [InlineData("From,To", "2027-03-27T21:00:00Z,2027-03-28T04:00:00Z")]
    public void A_night_in_which_the_clocks_change_has_its_real_length(string header, string cells)
    {
        var fleet = FleetOf(Fleet.Replace("\"timeUnit\"", "\"timeZone\": \"Europe/Berlin\", \"timeUnit\""));

        var problem = Read($"Customer,Lat,Lon,{header}\na,48,11,{cells}", fleet).Routing();

        Assert.Equal([22 * 60, 29 * 60], problem.Customers[0].Window);
        Assert.Equal("2027-03-28T06:00:00+02:00", PlanCalendar.Write(PlanCalendar.Of(problem)!.At(29 * 60)));
    }

    [Theory]
    [InlineData("08:00", 4)]
    [InlineData("8:00 AM", 1)]
    public void A_date_that_reads_both_ways_is_noted(string time, int month)
    {
        var read = Read($"Customer,Lat,Lon,Date,To\na,48,11,01/04/2027,{time}");

        Assert.Equal(month, read.Routing().TimeOrigin?.Month);
        Assert.Contains(read.Notes, note => note.StartsWith("Dates are read with", StringComparison.Ordinal));
    }

    [Fact]
    public void What_was_assumed_travels_with_the_request_into_its_result()
    {
        var read = Read("Customer,Lat,Lon,Total kg\na,48.2,11.6,5");

        var result = Planner.Solve(JsonSerializer.SerializeToUtf8Bytes(read.WithNotes("monday"), ContractJson.Options));

        Assert.Contains(result.Issues, issue => issue.Message.Contains("'Total kg' as demand", StringComparison.Ordinal));
    }

    [Fact]
    public void The_unit_of_the_loads_is_noted_where_the_fleet_has_none() =>
        Assert.Contains("The loads are in t, and the fleet's capacities are taken to be in t too.", Read("Customer,Lat,Lon,Peso (t)\na,48.2,11.6,0.5").Notes);

    [Fact]
    public void Numbers_under_an_unknown_header_may_be_the_only_load_and_can_be_mapped()
    {
        const string Orders = "Customer,Lat,Lon,Zip,Teher,Alku,Loppu,Kesto\na,48.2,11.6,80331,75,08:00,09:00,0.5";

        var mapped = Read(Orders, "teher=demand", "Zip=ignore", "Alku=window from", "Loppu=window to", "Kesto=serviceTime (h)");

        Assert.Contains("'Teher' may be the load", Read(Orders).Faults());
        Book.AssertSame(new Customer { Id = "a", Lat = 48.2, Lon = 11.6, Demand = 75, Window = [480, 540], ServiceTime = 30 }, mapped.Routing().Customers[0]);
        Assert.Contains("'demnd', which is no field. Did you mean 'demand'?", Read(Orders, "Teher=demnd").Faults());
    }

    [Fact]
    public void A_mapping_is_saved_with_the_fleet_and_a_flag_goes_before_it()
    {
        const string Orders = "Customer,Lat,Lon,Gramm,Crates,Booked on\na,48.2,11.6,75,3,2027-01-02";

        Assert.Equal(75, Read(Orders, "Crates=ignore").Routing().Customers[0].Demand);
        Assert.Equal(3, Read(Orders, "Gramm=ignore", "Crates=demand").Routing().Customers[0].Demand);
    }

    [Fact]
    public void A_written_fleet_reads_back_with_its_mapping()
    {
        const string Orders = "Customer,Lat,Lon,Teher,Booked\na,48.2,11.6,75,2027-01-02";
        var template = FleetFile.Template(Book.Reader);
        var given = ColumnMap.Parse(["Teher=demand"]);
        var mapping = FleetFile.MappingOf(Read(Orders, new ImportOptions { Fleet = template, Columns = given }).Columns, given);
        Assert.Equal(["id", "lat", "lon", "demand", "?"], mapping.Values);

        mapping["Booked"] = "ignore";
        using var workbook = new MemoryStream();
        SheetWriter.WriteWorkbook(template.Request!, null, workbook, mapping);
        var (fromSheets, fromJson) = (
            FleetOf("f.xlsx", workbook.ToArray()), FleetOf("f.json", Encoding.UTF8.GetBytes(FleetFile.TemplateJson(mapping).ToString())));

        Assert.Equal(75, Read(Orders, fromSheets).Routing().Customers[0].Demand);
        Book.AssertSame(Read(Orders, fromJson).Valid(), Read(Orders, fromSheets).Valid());
    }

    [Fact]
    public void Orders_alone_say_what_is_missing_and_a_fleet_has_no_customers()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Tabelle1").Cell("A1").InsertData(new object[][] { ["Kunde", "Breitengrad", "Längengrad"], ["a", 48.2, 11.6] });
        book.AddWorksheet("Info").Cell("A1").Value = "Export of Monday";
        using var bytes = new MemoryStream();
        book.SaveAs(bytes);

        Assert.Contains("--with FLEET. 'orchestrator new fleet'", Book.Read("a.xlsx", bytes.ToArray()).Faults());
        Assert.Contains("--with FLEET. 'orchestrator new fleet'", Book.Read("a.csv", Encoding.UTF8.GetBytes("Kunde;Gewicht\na;1")).Faults());
        Assert.Single(RequestFile.Read("a.xlsx", bytes.ToArray(), FleetOf(Fleet), Book.Reader).Routing().Customers);
        Assert.Contains("customers of its own", Assert.Throws<FormatException>(() => FleetOf(Routing.Samples.Example("routing.json"))).Message);
    }

    [Fact]
    public void Order_lines_are_one_stop_as_far_as_they_agree_and_fit_a_vehicle()
    {
        var read = Read("""
            Customer,Lat,Lon,Weight,Service time,Time window
            a,48.2,11.6,300,10,08:00-12:00
            b,48.3,11.6,700,5,
            a,48.2,11.6,200,15,08:00-12:00
            a,48.2,11.6,1,10,14:00-16:00
            b,48.3,11.6,600,5,
            """);

        Assert.Equal(
            [("a", 500m, 15m), ("a/2", 1, 10), ("b", 700, 5), ("b/2", 600, 5)],
            read.Routing().Customers.Select(customer => (customer.Id, customer.Demand, customer.ServiceTime)));
        Assert.StartsWith("monday.csv, row 6, column D", read.Locate(new Issue("problem.customers[3].demand", "Too heavy.")).Message);
        Assert.Contains("row 3, column D (demand): demand is -2", Read("Customer,Lat,Lon,Weight\na,48,11,5\na,48,11,-2").Faults());
        Assert.Single(Read("Customer,Lat,Lon,Weight\na,48,11,5\na,48,11,5k").Issues);
    }

    [Theory]
    [InlineData("Name,Depot,Capacity\nM-AB 123,hub,9\nAB12 CDE,hub,5", "1 1")]
    [InlineData("id,depot,capacity,count\n1234 BCD,hub,9,\n12-ABC-3,hub,5,\nhired,hub,5,unlimited", "1 1 any")]
    [InlineData("Typ,Kennzeichen,Standort,Nutzlast (kg)\nSprinter,eins,hub,9\nSprinter,zwei,hub,5", "1 1")]
    [InlineData("Vehicle,Depot,Payload\nVan 1,hub,9\nVan 2,hub,5", "1 1")]
    [InlineData("Name,Depot,Payload\nred,hub,9\nblue,hub,9", "1 1")]
    [InlineData("Type,Dépôt,Capacité,Nombre\nfourgon,hub,9,3", "3")]
    [InlineData("id,depot,capacity\nVAN-2000,hub,9\nMAN 18T,hub,5\ntruck1,hub,5", "any any any")]
    public void A_row_for_each_vehicle_is_one_vehicle(string vehicles, string counts) => Assert.Equal(
        counts,
        string.Join(' ', Book.Csv(("vehicleTypes", vehicles)).Routing().VehicleTypes.Select(type => type.Count?.ToString() ?? "any")));

    [Theory]
    [InlineData("Delivery date,From,To", "2027-01-14,08:00,12:00", "2027-01-16,09:00,10:00", "1 480-720|3 540-600")]
    [InlineData("Lieferdatum,Von,Bis", "31.01.27,08:00,12:00", "Mo 01.02.2027,09:00,10:00", "1 480-720|2 540-600")]
    [InlineData("Date", "02/03/2027", "02/02/2027", "2 |1 ")]
    [InlineData("Due date", "13 Jan 2027", "\"January 14, 2027\"", "1 |2 ")]
    [InlineData("Fecha de entrega", "46391", "46392", "1 |2 ")]
    [InlineData("Data consegna", "14/01/2027", "14/01/2027", " | ")]
    [InlineData("From,To", "2027-01-14,2027-01-16", "2027-01-15,2027-01-15", "1,2,3 |2 ")]
    [InlineData("From,To", "46391.3333333,46391.375", "46391.5,46392", " 480-540| 720-1440")]
    [InlineData("From,To", "0.3333333,0.375", "0.5,1", " 480-540| 720-1440")]
    [InlineData("From,To", "1/14/2027 2:00 PM,1/14/2027 4:00 PM", "1/15/2027 8:00 AM,1/15/2027 9:00 AM", "1 840-960|2 480-540")]
    [InlineData("From,To", "2027-01-14T22:00:00+01:00,2027-01-15T02:00:00+01:00", "2027-01-15T01:00+01:00,2027-01-15T03:00+01:00", " 1320-1560| 1500-1620")]
    [InlineData("From,To", "0800,1230", "900,1400", " 480-750| 540-840")]
    [InlineData("From,To", "8.30,12", "14,16.45", " 510-720| 840-1005")]
    [InlineData("Zeitfenster", "8-12 Uhr", "13.30 - 15.00", " 480-720| 810-900")]
    [InlineData("From,To", "480,720", "600,900", " 480-720| 600-900")]
    [InlineData("From,To", "22:00,02:00", "01:00,03:00", " 1320-1560| 1500-1620")]
    [InlineData("From,To", "22:00,02:00", "08:00,00:00", " 1320-1560| 480-1440")]
    [InlineData("From,To", "00:00,00:00", "01:00,03:00", " | 60-180")]
    public void Dates_become_days_and_times_count_on_past_midnight(string header, string first, string second, string expected)
    {
        var problem = Read($"Customer,Lat,Lon,Weight,{header}\na,48.2,11.6,1,{first}\nb,48.3,11.6,1,{second}").Routing();

        Assert.Equal(
            expected,
            string.Join('|', problem.Customers.Select(order => $"{string.Join(',', order.Days ?? [])} {string.Join('-', order.Window ?? [])}")));
        Assert.Equal(problem.Customers.Max(order => order.Days?.Max()), problem.Days);
    }

    [Theory]
    [InlineData("Date\na,48,11,2027-01-14\nb,48,11,2027-03-14", "the limit is 31 days")]
    [InlineData("Date\na,48,11,2027-01-14\nb,48,11,soon", "row 3, column D (deliveryDate): 'soon' is no date")]
    [InlineData("Date\na,48,11,2027-01-14 10:00", "has a time, but the order has no window")]
    [InlineData("Date,From,To\na,48,11,2027-01-14,2027-01-20 08:00,2027-01-20 09:00", "but the window is on 2027-01-20")]
    [InlineData("From,To\na,48,11,14:00,12:00", "ends before it starts")]
    public void Doubtful_dates_are_refused(string rest, string message) => Assert.Contains(message, Read($"Customer,Lat,Lon,{rest}").Faults());

    [Fact]
    public void A_night_shift_serves_the_small_hours_and_seconds_are_no_serial_dates()
    {
        var night = Book.Csv(("vehicleTypes", "id,capacity,depot,shift\nvan,9,hub,21:00-07:00"), ("customers", "id,x,y,window\na,1,1,06:00-06:30")).Routing();
        var seconds = Book.Csv(("settings", "timeUnit,seconds"), ("customers", "id,x,y,from,to\na,1,1,43200.5,46800")).Routing();

        Assert.Equal([[1260, 1860], [1800, 1830]], new[] { night.VehicleTypes[0].Shift, night.Customers[0].Window });
        Assert.Equal([43200.5m, 46800], seconds.Customers[0].Window);
    }

    internal static ImportOptions FleetOf(string json) => FleetOf("fleet.json", Encoding.UTF8.GetBytes(json));

    internal static ReadRequest Read(string orders, ImportOptions options) =>
        RequestFile.Read("monday.csv", Encoding.UTF8.GetBytes(orders), options, Book.Reader);

    private static ImportOptions FleetOf(string name, byte[] bytes) => new() { Fleet = RequestFile.ReadFleet(name, bytes, new ImportOptions(), Book.Reader) };

    private static ReadRequest Read(string orders, params string[] columns) => Read(orders, FleetOf(Fleet) with { Columns = ColumnMap.Parse(columns) });
}
