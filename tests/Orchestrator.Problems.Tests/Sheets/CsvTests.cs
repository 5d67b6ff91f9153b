using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Sheets;

public sealed class CsvTests
{
    private const string Clean = "id,x,y,demand,serviceTime,window\n007,3,4,1234.5,10,510-720\nCafé Müller,-6.5,8,2,90,1320-1530";

    [Theory]
    [InlineData("id;x;y;demand;serviceTime;window\r\n007;3;4;1.234,5;10;510-720\r\nCafé Müller;-6,5;8;2;90;1320-1530\r\n")]
    [InlineData("sep=|\nid|x|y|demand|serviceTime|window\n007|3|4|1'234.5|10|510 – 720\nCafé Müller|−6.5|8|2|90|1320 to 1530")]
    [InlineData("id\tx\ty\tdemand\tserviceTime\twindow\r007\t3\t4\t1\u00A0234,5\t10\t[510,720]\r\u00A0Café\u00A0Müller \t-6,5\t8\t2\t90\t1320;1530")]
    [InlineData(
        "Monday, final\n\nby Ann, Bo\n ID , X ,Y,DEMAND,Service Time,Time Window\n\n\"007\", 3,4,\"1,234.5\",10,08:30-12:00\n,,,,,\nCafé "
            + "Müller,-6.5,8,2,1:30,22:00-25:30")]
    [InlineData(
        "Customer No.,Name,x,y,Demand (kg),service_time_min,opens,closes,Phone\n=\"007\",Bond,3,4,1234.5 kg,10,8:30 AM,12:00 pm,1\nCafé "
            + "Müller,Cafe,-6.5,8,2,1h30,10 p.m.,25:30:00,2")]
    [InlineData("id,x,y,demand,serviceTime,window,\n,,,kg,s,from,to\n007,3,4,1234.5,600,08:30,12:00\nCafé Müller,-6.5,8,2,5400,22:00,25:30")]
    [InlineData(
        "id,x,y,demand,serviceTime,window\n007,3,4,1234.5,10,510-720\nSubtotal,,,1234.5\nid,x,y,demand,serviceTime,window\nCafé "
            + "Müller,-6.5,8,2,90,1320-1530\nTotal:,,,1236.5,100,\n\nExported on Monday")]
    [InlineData(
        "id,x,y,demand,serviceTime,window,#demnd,penalty,vehicle types\n007,３,4,1.2345E3,10,510-720,1,n/a,all\nCafé "
            + "Müller,-6.5,8,2.0,90,1320-1530,1,-,-\n,,,1236.5")]
    public void Files_as_people_save_them_read_as_the_clean_one(string customers)
    {
        var read = Book.Csv(("customers", customers)).Routing();

        Book.AssertSame(
            Book.Csv(("customers", Clean)).Routing(),
            read with { TimeUnit = null, Customers = [.. read.Customers.Select(customer => customer with { Name = null, Tags = null })] });
    }

    [Fact]
    public void The_clean_file_has_its_values()
    {
        var problem = Book.Csv(("customers", Clean)).Routing();

        Book.AssertSame(new Customer { Id = "007", X = 3, Y = 4, Demand = 1234.5m, ServiceTime = 10, Window = [510, 720] }, problem.Customers[0]);
        Assert.Equal(TravelMetric.Euclidean, problem.Travel.Metric);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("windows-1252")]
    public void Encodings_read_alike_and_a_guess_is_noted(string name)
    {
        TextDecoder.RegisterCodePages();
        var read = Book.Csv(Encoding.GetEncoding(name), new ImportOptions(), ("customers", Clean));

        Assert.Equal("Café Müller", read.Routing().Customers[1].Id);
        Assert.Equal(name == "windows-1252", read.Notes.Any(note => note.Contains("Windows-1252: line 3 has 'Café'")));
    }

    [Theory]
    [InlineData("windows-1251", "Москва")]
    [InlineData("windows-1250", "Wrocław")]
    [InlineData("shift_jis", "東京都")]
    [InlineData("ibm850", "Müller")]
    public void Another_code_page_is_refused_until_it_is_named(string name, string id)
    {
        TextDecoder.RegisterCodePages();
        (string, string?) customers = ("customers", $"id,x,y\n{id},1,1");

        Assert.Contains("customers.csv: Line 2 is neither UTF-8 nor Western", Book.Csv(Encoding.GetEncoding(name), new ImportOptions(), customers).Faults());
        Assert.Equal(id, Book.Csv(Encoding.GetEncoding(name), new ImportOptions { Encoding = name }, customers).Routing().Customers[0].Id);
    }

    [Theory]
    [InlineData("id;x;y;demand\na;1;1;1,234\nb;1;1;2,5", null, 1.234)]
    [InlineData("id;x;y;demand\na;1,5;1;1.234", null, 1234)]
    [InlineData("id,x,y,demand\na,1,1,1.234", null, 1.234)]
    [InlineData("id,x,y,demand\na,1.5,1,\"1,234\"", null, 1234)]
    [InlineData("id;x;y;demand\na;1;1;1,234", "comma", 1.234)]
    [InlineData("id;x;y;demand\na;1;1;1,234", "point", 1234)]
    public void A_doubtful_mark_follows_the_numbers_around_it_or_the_setting(string customers, string? mark, double demand) =>
        Assert.Equal((decimal)demand, Book.Csv(("customers", customers), ("settings", $"decimal mark,{mark}")).Routing().Customers[0].Demand);

    [Theory]
    [InlineData("id;x;y;demand\na;1;1;1,234", "row 2, column D (demand): '1,234' may mean 1.234 or 1234")]
    [InlineData("id;lat;lon;x;y;demand\na;51.34;12.3;1;1;1.250", "'1.250' may mean 1.25 or 1250")]
    [InlineData("id,x,y,demand\n\na,1,1,2,5", "row 3, column E: The row has 5 cells")]
    [InlineData("id,x,y,demand,note\na,1,1,2,5,\nb,1,1,2,", "row 2, column F: The row has 6 cells")]
    [InlineData("id,x,y,demand\na,1,1,5k", "'5k' is no number")]
    [InlineData("id,x,y,demand\na,1,1,n/a", "'n/a' is no number")]
    [InlineData("id,x,y,demand\na,1,1,1.2.3", "'1.2.3' is no number")]
    [InlineData("id,x,y,demand\na,1,1,#REF!", "The cell shows #REF!")]
    [InlineData("id,x,y,demand\na,1,1,-4", "row 2, column D (demand): demand is -4")]
    [InlineData("id,x,y\na,1,1\n\na,2,2", "row 4, column A (id): The id 'a' is also used at customers.csv, row 2, column A")]
    [InlineData("id,x,y\n,1,1", "row 2, column A (id): id is blank")]
    [InlineData("id,x,y\n1.23457E+11,1,1", "has lost digits")]
    [InlineData("id,x,y,note\na,1,1,\"open\nb,2,2,\n", "row 2, column D: A quote opens here")]
    [InlineData("id,x,y,demand,Demand\na,1,1,2,3", "row 1, column E: 'Demand' gives demand, and so does column D")]
    [InlineData("id,x,y,demnad\na,1,1,2", "Did you mean 'demand'?")]
    [InlineData("id,x,y,Amount\na,1,1,2", "Did you mean 'demand'?")]
    [InlineData("id,x,y,servce time (min)\na,1,1,2", "Did you mean 'serviceTime'?")]
    [InlineData("id,x,y,window wanted\na,1,1,2-3", "Did you mean 'window'?")]
    [InlineData("id,x,y,demand (1000 kg)\na,1,1,2", "scales the number")]
    [InlineData("id,x,y,demand\na,1,1,2 kg\nb,1,1,2 t", "row 3, column D (demand): This load is in t")]
    [InlineData("id,x,y,window\na,1,1,12:00-08:00", "ends before it starts")]
    [InlineData("id,x,y,window\na,1,1,08:00-12:00; 14:00", "column D (window)")]
    [InlineData("id,x,y,window\na,1,1,08:00-12:75", "'12:75' is no time")]
    [InlineData("id,x,y,window\na,1,1,08:00-12:00\nb,1,1,9-11", "row 3, column D (window): '9-11' is a bare number among clock times")]
    [InlineData("id,x,y,opens,closes\na,1,1,0830,1200", "'0830' may be a clock time or a number")]
    [InlineData("id,x,y,opens,closes\na,1,1,08:30,", "a start but no end")]
    [InlineData("id,x,y,window,serviceTime\na,1,1,08:00-12:00,0.25", "would be less than a minute")]
    [InlineData("id,x,y,window,serviceTime (h)\na,1,1,30-40,0.25", "has no unit, while other times")]
    [InlineData("id,x,y,opens,closes\na,1,1,2027-01-04 08:00,2027-01-05 09:00", "longer than a day")]
    [InlineData("id,x,y,vehicleTypes\na,1,1,\"van, bik\"", "column D (vehicleTypes): 'bik' is no vehicle type")]
    [InlineData("1,2,3\n4,5,6", "No header was found")]
    [InlineData("x,y\n1,1", "row 1: The column 'id' is missing")]
    public void What_is_doubtful_or_wrong_is_refused_with_its_place(string customers, string message)
    {
        var faults = Book.Csv(("customers", customers)).Faults();

        Assert.Contains(message, faults);
        Assert.Contains("customers.csv, row ", faults);
    }

    [Theory]
    [InlineData("time unit,hours\nspeed,50 km/h", 8.5, 0.25, 50)]
    [InlineData("timeUnit;speed (km/h)\nseconds;36", 30_600, 900, 0.01)]
    [InlineData(",speed,,0.5\n,kind,,routing", 510, 15, 0.5)]
    [InlineData("Setting,Value,Unit\nSpeed,30,km/h\nAuthor,Ann", 510, 15, 0.5)]
    public void Times_and_speeds_come_in_the_one_unit(string settings, double opens, double service, double speed)
    {
        var problem = Book.Csv(("settings", settings), ("customers", "id,x,y,window,service time (min)\na,1,1,08:30-24:00,15")).Routing();

        Assert.Equal(((decimal)opens, (decimal)service, speed), (problem.Customers[0].Window![0], problem.Customers[0].ServiceTime, problem.Travel.Speed));
    }

    [Theory]
    [InlineData("speed,50", "row 1, column B (travel.speed): '50' would be the distance driven in one minute")]
    [InlineData("speed,0,5", "row 1, column C: The value of travel.speed seems to go on")]
    [InlineData("kind,routing\nsped,1", "Did you mean")]
    [InlineData("gap,0.1\ngap,0.2", "gap is also set at settings.csv, row 1")]
    [InlineData("kind,routing\nthreads,-1", "settings.csv, row 2, column B (threads): threads is -1")]
    [InlineData("kind,routing\nspeed = 2", "row 2: 'speed = 2' is all in one cell")]
    [InlineData("routing\nhaversine", "No known setting was found")]
    [InlineData("kind,rooting", "'rooting' is no kind")]
    public void Doubtful_settings_are_refused(string settings, string message) =>
        Assert.Contains(message, Book.Csv(("settings", settings), ("customers", "id,x,y,window\na,1,1,08:30-12:00")).Faults());

    [Fact]
    public void A_drone_learns_the_unit_of_the_clock()
    {
        var read = Book.Csv(
            ("vehicleTypes", "id,capacity,depot,shift,batteryCapacity,frameWeight,rotors,rotorArea\nd,5,hub,08:00-17:00,1,1,4,0.1\nvan,5,hub"));

        Assert.Equal([60, null], read.Routing().VehicleTypes.Select(type => type.Drone?.SecondsPerTimeUnit));
    }

    [Fact]
    public void A_customer_called_Total_stays_with_its_orders()
    {
        var read = Book.Csv(
            ("settings", "days,2"),
            ("customers", "id,x,y\n007,1,1\nTotal,2,3"),
            ("orders", "customer,day,demand\n7,1,4\nTotal,1,4"));

        Assert.Equal(
            [("007", 4m), ("Total", 4m)],
            ((WeeklyFleetProblem)read.Valid().Problem).Customers.Select(customer => (customer.Id, customer.Orders.Single().Demand)));
    }

    [Theory]
    [InlineData("route,stops\n,b; a\n,a")]
    [InlineData("route,customer\nnorth,b\nsouth,a\nnorth,a")]
    [InlineData("customers\nb;a\na")]
    public void Given_routes_are_a_row_each_or_a_row_a_stop(string routes)
    {
        var read = Book.Csv(
            ("depots", null),
            ("vehicleTypes", null),
            ("settings", "days,2\nvehicles.capacity,9\nsupplier.id,s\nsupplier.x,0\nsupplier.y,0\nkind,Split delivery"),
            ("customers", "id;x;y;demand by day 1;demand by day 2\na;1;1;1,5;2\nb;2;2;0;3"),
            ("routes", routes));

        var problem = (SplitDeliveryProblem)read.Valid().Problem;
        Assert.Equal([["b", "a"], ["a"]], problem.Routes);
        Assert.Equal([1.5m, 2], problem.Customers[0].DemandByDay);
    }

    [Theory]
    [InlineData("id;x;y;daily demand\na;1;1;2", typeof(SplitDeliveryProblem))]
    [InlineData("id;x;y;daily demand;Opening stock\na;1;1;2;5", typeof(InventoryRoutingProblem))]
    public void Opening_stocks_tell_the_two_kinds_with_a_supplier_apart(string customers, Type kind) => Assert.IsType(kind, Book.Csv(
        ("depots", null),
        ("vehicleTypes", null),
        ("settings", "days,2\nvehicles.capacity,9"),
        ("supplier", "id,x,y\ns,0,0"),
        ("customers", customers)).Valid().Problem);

    [Fact]
    public void A_given_route_without_stops_is_refused() => Assert.StartsWith("routes.csv, row 3: stops is blank", Book.Csv(
        ("settings", "kind,split-delivery\ndays,1\ncapacity,9"),
        ("supplier", "id,x,y\nhub,0,0"),
        ("customers", "id,x,y,dailyDemand\na,1,1,1"),
        ("routes", "route,stops\n1,a\n2,"),
        ("vehicleTypes", null)).Faults());

    [Fact]
    public void Streets_name_their_junctions_in_one_spelling()
    {
        static ReadRequest Read(string end) => Book.Csv(
            ("depots", null),
            ("customers", null),
            ("vehicleTypes", "id,capacity,depot\nvan,9,YARD"),
            ("streets", $"Street;From;To;Distance;One way;Demand\nMill;yard;mill;1,5;x;2\nback;{end};yard;2;;"));

        var problem = (ArcRoutingProblem)Read("mill").Valid().Problem;

        Assert.Equal(new Street { Id = "Mill", From = "yard", To = "mill", Length = 1.5m, OneWay = true, Demand = 2 }, problem.Streets[0]);
        Assert.Equal("yard", problem.VehicleTypes[0].Depot);
        Assert.StartsWith("streets.csv, row 3, column B (from): 'Mill' may be the junction 'mill' of row 2", Read("Mill").Faults());
    }

    [Fact]
    public void Lists_are_split_and_references_match_as_in_a_spreadsheet()
    {
        var customers = Book.Csv(
            ("settings", "days,5"),
            ("vehicleTypes", "id,capacity,depot\n\"van, long\",5,HUB\nbike,5,hub"),
            ("customers", "id,x,y,vehicleTypes,days\na,1,1,\"van, long\",1-3;5\nb,1,1,\"Bike; van, long\",\"2,4\"")).Routing().Customers;

        Assert.Equal([["van, long"], ["bike", "van, long"]], customers.Select(customer => customer.VehicleTypes));
        Assert.Equal([[1, 2, 3, 5], [2, 4]], customers.Select(customer => customer.Days));
    }

    [Theory]
    [InlineData("Customer")]
    [InlineData("03_CUSTOMERS_2027-01-04")]
    [InlineData("Monday - customer list")]
    public void Sheet_names_may_vary(string name) =>
        Assert.Equal("z", Book.Csv(("customers", null), (name, "id,x,y\nz,1,1"), ("settings", "kind,routing")).Routing().Customers.Single().Id);

    [Theory]
    [InlineData("statoins", "Its name is close to 'stations'")]
    [InlineData("setings", "Its name is close to 'settings'")]
    [InlineData("distnace", "Its name is close to 'distance'")]
    [InlineData("customers (2)", "could each be the customers")]
    public void A_doubtful_sheet_is_not_passed_over(string name, string message) => Assert.Contains(message, Book.Csv((name, "id,x,y\nz,1,1")).Faults());

    [Fact]
    public void What_is_not_read_is_noted()
    {
        var notes = Book.Csv(("customers", "id,x,y,demand,city\na,1,1,2,Ulm\nTotal,,,2,"), ("drivers", "name\nAnn")).Notes;

        Assert.Contains("customers.csv: these columns come back in the plan as tags, and do not change it: 'city'.", notes);
        Assert.Contains("customers.csv: these rows are taken for totals or remarks, and are not read: 3 ('Total').", notes);
        Assert.Contains("Not read: drivers.csv.", notes);
        Assert.Contains(
            "customers.csv: demand is taken to be 0 in the rows where it is blank: 3.",
            Book.Csv(("customers", "id,x,y,demand\na,1,1,2\nb,1,1,")).Notes);
    }

    [Theory]
    [InlineData("routing.json")]
    [InlineData("routing-reloads.vrp")]
    [InlineData("routing-solomon.txt")]
    [InlineData("milp-loading.lp")]
    public void Text_formats_read_alike_in_any_encoding_and_line_end(string name)
    {
        var text = Routing.Samples.Example(name);
        foreach (var (encoding, end) in new[] { (Encoding.UTF8, "\r"), (Encoding.BigEndianUnicode, "\r\n"), (Encoding.UTF32, "\r\r\n") })
        {
            Book.AssertSame(
                Book.Read(name, Encoding.UTF8.GetBytes(text)).Valid(),
                Book.Read(name, [.. encoding.Preamble, .. encoding.GetBytes(text.Replace("\n", end))]).Valid());
        }
    }

    [Fact]
    public void A_json_file_in_the_western_code_page_is_read_with_a_note()
    {
        var read = Book.Read("a.json", Encoding.Latin1.GetBytes(Routing.Samples.Example("routing.json").Replace("hospital", "hôpital")));

        Assert.Equal("hôpital", read.Routing().Customers[1].Id);
        Assert.Contains("hôpital", Assert.Single(read.Notes));
    }
}
