package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cdt.engine.result.Result;
import dev.cdt.testsupport.Released;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reports the results that the release wrote. RenderingTest lays the same pages out. */
class ReleasedReportsTest {
    private static final ObjectMapper PARSER = new ObjectMapper();

    static Result open(Released released) {
        try {
            return Result.fromDocument(PARSER.readValue(released.json(), new TypeReference<Map<String, Object>>() {}));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<JsonNode> effects(JsonNode stored) {
        if (stored.get("subgroups").size() == 1) {
            return List.of(stored.get("overall"));
        }
        List<JsonNode> effects = new ArrayList<>();
        for (JsonNode subgroup : stored.get("subgroups")) {
            effects.add(subgroup);
            subgroup.path("arms").forEach(effects::add);
        }
        return effects;
    }

    @ParameterizedTest
    @EnumSource(Released.class)
    void theReportsShowTheStoredRulesAndIntervals(Released released) throws JsonProcessingException {
        JsonNode stored = PARSER.readTree(released.json());
        Result result = open(released);
        String page = HtmlReport.render(result).replace("&lt;", "<").replace("&gt;", ">");
        String text = TextReport.render(result);
        String forest = HtmlReport.charts(result).get("forest.svg");

        // Effects have the decimals that show two digits of the overall standard error.
        double se = stored.at("/overall/se").asDouble();
        String figure = "%." + (1 - (int) Math.floor(Math.log10(se))) + "f";
        for (JsonNode effect : effects(stored)) {
            String estimate =
                    String.format(Locale.ROOT, figure, effect.get("estimate").asDouble());
            String interval = String.format(
                            Locale.ROOT, figure, effect.get("lower").asDouble()) + " to "
                    + String.format(Locale.ROOT, figure, effect.get("upper").asDouble());
            assertThat(page).contains(effect.path("rule").asText(), estimate, interval);
            assertThat(text).contains(estimate, interval);
            assertThat(forest).contains(estimate, interval);
        }
        for (JsonNode caveat : stored.path("caveats")) {
            assertThat(page).contains(caveat.asText());
        }
        assertThat(page + text).doesNotContain("NaN", "null");
    }
}
