package dev.cdt.spark.labels;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Column.Kind;
import dev.cdt.api.rule.Condition;
import dev.cdt.spark.labels.Stored.Storage;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A feature, one way to store it, and what each stored value should mean, which is stated here and not computed.
 *
 * @param known its categories, or the thresholds that a rule may have
 * @param cases "stored=meaning", or one text for both; the meaning is empty if the value is missing, and "?" if
 *     it was never seen
 * @param plain whether the export without a dialect claims to handle it
 */
record Variable(Kind kind, Storage type, List<String> known, List<String> cases, boolean plain) {
    static final List<String> MARKERS = List.of("-99", "-9.9", "Refused", "1900-01-01");

    private static final String CUTS = "0.7|0.1|-1.3|0.30000000000000004|0.70000001|0.69999999|2.5|1E-25|123456790";
    private static final String MOMENTS = "2024-03-10T00:00|2024-03-10T03:00|2024-03-10T08:00:01|2024-11-03T09:00";
    private static final String ODD =
            "O'Hare|a\"b|x'); --|back\\slash\\|${spark.app.name}|50%_?|Zürich|Zurich|ΟΔΟΣ|東京|🙂";

    static final List<Variable> ALL = List.of(
            of(Kind.NUMERIC, Storage.DOUBLE, CUTS, CUTS + "|0.699999988079071|0.6999999999999999|0.3|-0.0|-99=|-9.9="),
            of(Kind.NUMERIC, Storage.DOUBLE, "0|7", "-1|0|7|NaN=").exotic(),
            of(Kind.NUMERIC, Storage.SINGLE, CUTS, "0.7|0.6999999|0.70000005|0.1|-1.3|0.3|2.5|1E-25|-99=|-9.9="),
            of(Kind.NUMERIC, Storage.DECIMAL, CUTS, "0.70|0.69|0.10|-1.30|0.30|2.50|-99.00=|-9.90="),
            of(Kind.NUMERIC, Storage.WIDE_DECIMAL, CUTS, "0.7|0.69999999|0.1|-1.3|0.3|123456790|-9.9=")
                    .exotic(),
            of(Kind.NUMERIC, Storage.WHOLE, "1|2.5|3000000000", "0|1|2|3|2999999999|3000000000|-99="),
            of(Kind.NUMERIC, Storage.BOOLEAN, "1", "true=1|false=0").exotic(),
            of(Kind.NUMERIC, Storage.BIT, "1", "true=1|false=0").exotic(),
            of(Kind.NUMERIC, Storage.DOUBLE, "1", "0|0.9999999999999999|1|2"),
            of(Kind.DATE, Storage.DATE, MOMENTS, "2024-03-09|2024-03-10|2024-03-11|2024-11-03|1960-01-01|1900-01-01="),
            of(
                    Kind.DATE,
                    Storage.NAIVE,
                    MOMENTS,
                    "2024-03-09 23:59:59.4=2024-03-09T23:59:59|2024-03-09 23:59:59.6=2024-03-10"
                            + "|2024-03-10 02:30:00|2024-03-10 03:00:00|2024-03-10 08:00:00|2024-03-10 08:00:01"
                            + "|2024-03-09 23:59:59.5=2024-03-10|2024-03-10 08:00:00.5=2024-03-10T08:00"
                            + "|2024-11-03 01:30:00|2024-11-03 09:00:00"),
            of(
                    Kind.DATE,
                    Storage.ZONED,
                    MOMENTS,
                    "2024-03-09T23:59:59Z=2024-03-09T23:59:59|2024-03-09T16:00:00-08:00=2024-03-10"
                            + "|2024-03-10T08:00:00+05:30=2024-03-10T02:30|2024-03-10T08:00:00.7Z=2024-03-10T08:00:01"
                            + "|2024-11-03T01:30:00-07:00=2024-11-03T08:30|2024-11-03T01:30:00-08:00=2024-11-03T09:30"),
            of(
                    Kind.DURATION,
                    Storage.INTERVAL,
                    "0.7|0.7000001|90.5|216000|-0.5",
                    "0|0.699|0.7|0.701|90.499|90.5|215999.999|216000|3000000"),
            of(Kind.CATEGORICAL, Storage.BOOLEAN, "True|False", "true=True|false=False"),
            of(Kind.CATEGORICAL, Storage.BOOLEAN, "0|1", "true=1|false=0"),
            of(Kind.CATEGORICAL, Storage.BIT, "Y|N", "true=Y|false=N"),
            of(Kind.CATEGORICAL, Storage.WHOLE, "yes|no", "1=yes|0=no|2=?"),
            of(Kind.CATEGORICAL, Storage.WHOLE, "true|false|unsure", "1=true|0=false|2=?"),
            of(Kind.CATEGORICAL, Storage.TEXT, "yes|no|unsure", "Y=yes|false=no|1=?|0=?"),
            of(Kind.CATEGORICAL, Storage.TEXT, "Yes|No", "TRUE=Yes|t=Yes| y=Yes|1.0=Yes|F=No|0=No|no=No|maybe=?|NA="),
            of(Kind.CATEGORICAL, Storage.TEXT, "F|M", "f=F|M|false=?|0=?|n=?"),
            of(Kind.CATEGORICAL, Storage.DECIMAL, "0.5|1.0|10|0", "0.50=0.5|1.00=1.0|10.00=10|0.00=0|0.05=?|-99.00="),
            of(Kind.CATEGORICAL, Storage.SINGLE, "0.1|02|1E-7|3000000", "0.1|2=02|1E-7|3000000|4=?|NaN=")
                    .exotic(),
            of(Kind.CATEGORICAL, Storage.WHOLE, "007|9007199254740993", "7=007|9007199254740993|9007199254740992=?"),
            of(
                    Kind.CATEGORICAL,
                    Storage.TEXT,
                    "1|1d|01.5|1.1|1.10",
                    "1|1d|1f=?|1.00=1|1.5=01.5|1.1|1.10|1.100=?|1e999=?|-=?"),
            of(
                    Kind.CATEGORICAL,
                    Storage.TEXT,
                    ODD,
                    ODD + "| o'HARE =O'Hare|ZÜRICH=Zürich|Zu\u0308rich=Zürich|Zúrich=?|🙃=?"),
            of(Kind.CATEGORICAL, Storage.TEXT, "New York|Oslo", "new   york=New York|Oslo|refused=|=|newyork=?"),
            of(Kind.CATEGORICAL, Storage.TEXT, "New York|Oslo", "New\u00A0York=New York|\tOslo\r=Oslo")
                    .exotic(),
            of(Kind.CATEGORICAL, Storage.TEXT, "a|A|a |b\nc", "a|A|a |b\nc|B\nc=?| a=?"),
            of(Kind.CATEGORICAL, Storage.TEXT, "AA|Aa|aa", "AA|Aa|aa| aa =aa|aA=?|-99=|-99.0="),
            of(Kind.CATEGORICAL, Storage.TEXT, "NA|EU", "NA| NA=NA|na=|N/A=|eu=EU"),
            of(Kind.CATEGORICAL, Storage.DATE, "2024-03-09|2024-03-10", "2024-03-09|2024-03-10|2024-03-11=?"),
            of(
                    Kind.CATEGORICAL,
                    Storage.NAIVE,
                    "2024-03-09|2024-03-10T02:30",
                    "2024-03-09 00:00:00=2024-03-09|2024-03-10 02:30:00=2024-03-10T02:30|2024-03-10 03:30:00=?"));

    private static Variable of(Kind kind, Storage type, String known, String cases) {
        return new Variable(kind, type, List.of(known.split("\\|")), List.of(cases.split("\\|")), true);
    }

    private Variable exotic() {
        return new Variable(kind, type, known, cases, false);
    }

    /** In the meant column an unseen value is missing. */
    record Sample(Stored stored, Column meant, BitSet unseen) {}

    /** Random values, some of them NULL. */
    Sample sample(String name, int rows, SplittableRandom random) {
        List<String> cells = new ArrayList<>();
        List<String> meanings = new ArrayList<>();
        BitSet unseen = new BitSet();
        for (int row = 0; row < rows; row++) {
            int pick = row == 0 ? -1 : random.nextInt(-1, cases.size());
            String[] parts =
                    pick < 0 ? new String[] {null, ""} : cases.get(pick).split("=", -1);
            cells.add(kind == Kind.DURATION && pick >= 0 ? parts[0] + " seconds" : parts[0]);
            unseen.set(row, parts[parts.length - 1].equals("?"));
            meanings.add(unseen.get(row) ? "" : parts[parts.length - 1]);
        }
        Column meant = switch (kind) {
            case CATEGORICAL -> Column.categorical(name, meanings.toArray(String[]::new));
            case NUMERIC -> Column.numeric(name, values(meanings.stream()));
            case DURATION -> Column.durations(name, values(meanings.stream()));
            case DATE -> Column.dates(name, values(meanings.stream()));
        };
        return new Sample(new Stored(name, type, cells), meant, unseen);
    }

    Condition split(String name, SplittableRandom random) {
        Condition condition;
        if (kind == Kind.CATEGORICAL) {
            String first = known.get(random.nextInt(known.size()));
            condition = Condition.in(
                    name,
                    known.stream()
                            .filter(level -> level.equals(first) || random.nextInt(3) == 0)
                            .toList(),
                    known);
        } else if (random.nextInt(8) == 0) {
            condition = Condition.isMissing(name);
        } else {
            condition = Condition.lessThan(name, values(known.stream())[random.nextInt(known.size())]);
        }
        return condition.withMissing(random.nextBoolean());
    }

    private double[] values(Stream<String> texts) {
        return texts.mapToDouble(
                        text -> text.isEmpty() ? Double.NaN : kind == Kind.DATE ? days(text) : Double.parseDouble(text))
                .toArray();
    }

    private static double days(String text) {
        String time = text.length() > 10 ? text.replace(' ', 'T') : text + "T00:00";
        return LocalDateTime.parse(time).toEpochSecond(ZoneOffset.UTC) / 86_400.0;
    }
}
