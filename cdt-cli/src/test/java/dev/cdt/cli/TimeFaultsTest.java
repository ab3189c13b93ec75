package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Simulated times to an event that invite a wrong answer. Each stop's advice is followed to the truth. */
class TimeFaultsTest {
    @TempDir
    Path folder;

    /** The file's rows under other names for its columns, so that only the values can tell. */
    private Path file(String name, String header, UnaryOperator<Stream<String[]>> change) throws IOException {
        List<String> lines = Files.readAllLines(
                Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/times/" + name + ".csv"));
        Stream<String> rows = change.apply(lines.stream().skip(1).map(line -> line.split(",", -1)))
                .map(cells -> String.join(",", cells));
        return Files.write(
                Files.createTempFile(folder, name, ".csv"),
                Stream.concat(Stream.of(header), rows).toList());
    }

    private Path file(String name, String header) throws IOException {
        return file(name, header, rows -> rows);
    }

    private static String[] with(String[] cells, int column, Object value) {
        String[] changed = cells.clone();
        changed[column] = value.toString();
        return changed;
    }

    private static Invocation fit(Path file, String flags) {
        return Invocation.fit(
                file,
                "--outcome y --treatment z --bootstraps 0 --set grf.trees=20 --set nuisance.folds=3 --json " + flags);
    }

    private static void assertStops(Path file, String flags, String... words) {
        Invocation run = fit(file, flags);
        assertThat(run.status()).as(run.err()).isEqualTo(2);
        assertThat(run.err().replace('\n', ' ')).contains(words);
    }

    private static JsonNode assertCovers(Path file, String flags, double truth) throws IOException {
        JsonNode result = fit(file, flags).json();
        assertThat(truth)
                .isBetween(
                        result.at("/overall/lower").asDouble(),
                        result.at("/overall/upper").asDouble());
        assertThat(result.get("caveats")).isEmpty();
        return result;
    }

    @Test
    void aTimeBesideItsStatusNeedsTheEvent() throws IOException {
        Path file = file("time-status", "age,x,sex,z,y,q");
        for (String flags : List.of("--exclude q", "--covariates age,x", "--covariates age,q")) {
            assertStops(file, flags, "Add --event q.", "--accept status");
        }
        JsonNode result = assertCovers(file, "--event q", 0);
        assertThat(result.get("subgroups")).hasSize(1);
        assertThat(result.at("/settled/0").asText()).containsPattern("treated rows where \"age\" is 5[01] or more");
    }

    @Test
    void episodesMustBecomeOneRowEach() throws IOException {
        String header = "age,sex,marker,p,z,s,y,q";
        Path file = file("start-stop", header);
        assertStops(
                file,
                "--event q --horizon 24 --cluster p --exclude s",
                "episodes",
                "\"p\"",
                "\"s\"",
                "one row",
                "--accept entry");
        assertStops(file, "--event q --horizon 24", "episodes");
        Path stopsOnly = file("start-stop", header, rows -> rows.map(cells -> with(cells, 5, 0)));
        assertStops(stopsOnly, "--event q --horizon 24 --cluster p", "episodes", "two events");
        Path people = file(
                "start-stop",
                header,
                rows -> rows
                        .collect(Collectors.toMap(
                                cells -> cells[3],
                                cells -> with(cells, 5, 0),
                                (earlier, later) -> later,
                                LinkedHashMap::new))
                        .values()
                        .stream());
        assertCovers(people, "--event q --horizon 24", 3.61);
    }

    @Test
    void rowsThatEnterLateMustBeTimedFromEntry() throws IOException {
        String header = "age,sex,marker,z,s,y,q";
        assertStops(
                file("delayed-entry", header),
                "--event q --observational --exclude s",
                "enter late",
                "subtracting \"s\"",
                "--accept entry");
        Path subtracted = file(
                "delayed-entry",
                header,
                rows -> rows.map(cells -> with(cells, 5, new BigDecimal(cells[5]).subtract(new BigDecimal(cells[4])))));
        // Hardly any of the treated entered at once, which the next message points out.
        assertStops(subtracted, "--event q --observational", "--target overlap");
        assertCovers(subtracted, "--event q --observational --target overlap", 0);
    }

    @Test
    void blanksThatMeanCensoredMustBeFilledIn() throws IOException {
        assertStops(
                file("blank-times", "age,sex,marker,z,q,y"),
                "--event q --horizon 25",
                "blank in 100% of the censored rows",
                "--accept status");
        String header = "age,sex,marker,z,y,q";
        Path blank =
                file("active", header, rows -> rows.map(cells -> with(cells, 5, cells[5].equals("0") ? "yes" : "")));
        assertStops(blank, "--event q --horizon 24", "a blank seems to mean censored");
        Path partly = file(
                "cnsr",
                header,
                rows -> rows.map(cells -> with(
                        cells,
                        5,
                        switch (cells[5]) {
                            case "0" -> "yes";
                            case "1" -> "no";
                            default -> "";
                        })));
        assertStops(partly, "--event q --horizon 24", "a blank seems to mean censored");
        Path filled =
                file("active", header, rows -> rows.map(cells -> with(cells, 5, cells[5].equals("0") ? "yes" : "no")));
        assertCovers(filled, "--event q --horizon 24", 2.81);
    }

    @Test
    void theTimesShowWhichValueMeansCensored() throws IOException {
        Path file = file("active", "age,sex,marker,z,y,q");
        assertStops(file, "--event q --horizon 24", "the other way round", "Give --event-value 0.");
        assertStops(file, "--event q --horizon 24 --event-value 1", "Give --event-value 0.");
        assertStops(file, "--exclude q", "Add --event q --event-value 0.");
        assertCovers(file, "--event q --horizon 24 --event-value 0", 2.81);
    }

    @Test
    void reasonsForCensoringAreOneKind() throws IOException {
        String header = "age,sex,marker,z,y,q";
        JsonNode cdisc = assertCovers(file("cnsr", header), "--event q --event-value 0 --horizon 24", 2.81);
        assertThat(cdisc.at("/settled/0").asText())
                .contains("\"0\" was read as the event", "other 3 as reasons for censoring");
        List<String> words = List.of("died", "moved", "withdrew", "ended");
        Path worded =
                file("cnsr", header, rows -> rows.map(cells -> with(cells, 5, words.get(Integer.parseInt(cells[5])))));
        assertThat(fit(worded, "--event q --event-value died --horizon 24")
                        .json()
                        .get("overall"))
                .isEqualTo(cdisc.get("overall"));
        Path competing = file(
                "active",
                header,
                rows -> rows.map(cells ->
                        with(cells, 5, cells[5].equals("1") ? "ended" : cells[1].equals("f") ? "died" : "other")));
        assertStops(competing, "--event q --event-value died --horizon 24", "competing risk");
    }

    /** The treatment acts only after 8 months, when one region's follow-up has ended. */
    @Test
    void theHorizonIsOneThatEveryRegionReaches() throws IOException {
        Path file = file("short-followup", "age,sex,marker,r,z,y,q");
        JsonNode result = assertCovers(file, "--event q", 0);
        assertThat(result.at("/estimand/horizon").asDouble()).isEqualTo(6);
        assertThat(result.at("/settled/0").asText()).contains("The horizon is 6", "\"r\" is \"asia\"");
        for (String flags : List.of("--horizon 30", "--horizon 30 --exclude r", "--covariates age")) {
            assertStops(file, "--event q " + flags, "\"asia\"", "Give --horizon 6,", "--accept follow-up");
        }
        assertCovers(file, "--event q --horizon 6 --exclude r", 0);
    }

    @Test
    void aBandWithoutEventsHasNoEffect() throws IOException {
        JsonNode result = assertCovers(
                file("survival-bands", "z,x,g0,g1,g2,g3,g4,g5,g6,g7,g8,g9,g10,g11,y,q"), "--event q --horizon 300", 0);
        assertThat(result.at("/survival/bounded").asInt()).isZero();
        assertThat(result.get("warnings")).isEmpty();
        List<JsonNode> bands = result.at("/evidence/covariates").findParents("rule");
        assertThat(bands)
                .filteredOn(band -> band.get("rule").asText().equals("g2 = d"))
                .singleElement()
                .matches(band -> band.get("estimate").isNull());
        assertThat(bands)
                .filteredOn(band ->
                        band.get("treated").asInt() < 30 && band.get("estimate").isNumber())
                .hasSizeGreaterThan(50)
                .allMatch(band ->
                        band.get("lower").asDouble() < 0 && band.get("upper").asDouble() > 0);
    }

    /** The restricted means are those of R's survfit. */
    @Test
    void anArmThatAllHadTheEventReachesAnyHorizon() throws IOException {
        JsonNode result =
                assertCovers(file("arm-all-dead", "x1,x2,g,z,y,q"), "--event q --horizon 20", 12.4693897 - 2.5532057);
        assertThat(result.at("/survival/overall/control/restrictedMean").asDouble())
                .isCloseTo(2.5532057, within(1e-7));
        assertThat(result.at("/settled/0").asText()).contains("Every control row", "by 3");
    }

    /** The figures are those of R's coxph, with strata(trial). */
    @Test
    void hazardRatiosAreStratified() throws IOException {
        Invocation run = fit(file("pooled", "trial,age,sex,z,y,q"), "--event q --strata trial");
        JsonNode overall = run.json().at("/survival/overall");
        assertThat(Math.log(overall.at("/hazardRatio/estimate").asDouble())).isCloseTo(-0.40830950245, within(1e-8));
        assertThat(overall.get("logHazardRatioSe").asDouble()).isCloseTo(0.06463952738, within(1e-8));
        Path stored = Files.writeString(folder.resolve("result.json"), run.out());
        assertThat(Invocation.of(false, "report", stored.toString()).out().replace('\n', ' '))
                .contains("hazard ratio 0.66 (0.59 to 0.75), stratified by trial.");
    }
}
