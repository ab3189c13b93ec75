package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.engine.outcome.Reach;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks whether every part of the study is followed to the horizon. What comes later is otherwise the models' guess. */
final class FollowUpCheck implements Check {
    @Override
    public String name() {
        return "follow-up";
    }

    @Override
    public List<String> causes(Inspection data) {
        return data
                .cohort()
                .events()
                .flatMap(events -> cause(data, new Reach(data.study(), events.happened())))
                .stream()
                .toList();
    }

    private static Optional<String> cause(Inspection data, Reach reach) {
        List<Column> columns = Stream.concat(
                        data.others().stream(), data.designColumns().map(Column::asCategorical))
                .toList();
        Double given = data.settings().horizon();
        if (given != null) {
            return reach.shortOf(given, columns)
                    .or(() -> reach.thinArm(given))
                    .map(shortfall -> message("--horizon is " + text(given), shortfall));
        }
        // The default allows for the covariates by itself, but knows of no other column.
        double usual = reach.usual();
        double allowed = reach.shortOf(usual, data.study().covariates().columns())
                .map(Reach.Shortfall::horizon)
                .orElse(usual);
        return reach.shortOf(allowed, columns)
                .map(shortfall -> message("The horizon would be " + text(allowed), shortfall));
    }

    private static String text(double time) {
        return Column.Kind.NUMERIC.format(time);
    }

    private static String message(String horizon, Reach.Shortfall shortfall) {
        return horizon + ", but " + shortfall.words() + ". What happens to them after that could only be guessed from"
                + " other rows. "
                + (shortfall.horizon() > 0
                        ? "Give --horizon " + text(shortfall.horizon()) + ", which all reach"
                        : "Give them their times")
                + (shortfall.isArm() ? "." : ", or remove those rows from the file, in both arms.");
    }
}
