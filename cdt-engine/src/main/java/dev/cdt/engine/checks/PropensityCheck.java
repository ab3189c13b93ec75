package dev.cdt.engine.checks;

import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Census;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Do the stated propensities fit the arms that were given? */
final class PropensityCheck implements Check {
    /** Chance gives this deviate once in 1,000. */
    private static final double DEVIATE = 3.3;

    private static final int BANDS = 6;

    @Override
    public String name() {
        return "propensity";
    }

    @Override
    public List<String> causes(Inspection data) {
        Double constant = data.settings().propensity();
        return constant != null
                ? ofAll(data, constant).stream().toList()
                : data.cohort().chances().isEmpty()
                        ? List.of()
                        : data.forEachArm(
                                pair -> ofEach(pair, pair.cohort().chances().get(0)).stream()
                                        .toList());
    }

    /** Whether supplied propensities are wrong, so that arms which were weighted by them must differ in much. */
    static boolean objectsTo(Inspection data) {
        return data.cohort()
                .propensities()
                .filter(given -> !fits(data, data.study(), given))
                .isPresent();
    }

    private static Optional<String> ofAll(Inspection data, double stated) {
        Study study = data.study();
        double share;
        double deviate;
        if (study.isWeighted() || study.isClustered()) {
            share = Vectors.mean(study.treatment(), study.weights());
            deviate = deviate(study, Vectors.of(study.rowCount(), row -> stated), row -> 1);
        } else {
            // Rows that lack only their outcome were randomised too.
            Census census = data.cohort().census();
            double rows = (double) census.used() + census.leftOut().missingOutcome();
            share = (census.rows(1) + census.leftOut().missingTreatedOutcome()) / rows;
            deviate = (share - stated) / Math.sqrt(stated * (1 - stated) / rows);
        }
        // People write a third as 0.33.
        double rounding = Math.abs(20 * stated - Math.rint(20 * stated)) < 1e-9 ? 0 : Math.min(0.005, stated / 50);
        if (Math.abs(deviate) < DEVIATE || Math.abs(share - stated) <= rounding) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                        Locale.ROOT,
                        "--propensity is %s, but %.1f%% of the rows are treated",
                        Words.rounded(stated),
                        100 * share)
                + ", which is too far off for chance. Rows may have been lost from the "
                + (share < stated ? "treated" : "control")
                + " arm, and those that remain would then not be comparable. Find the lost rows"
                + (data.cohort().census().leftOut().otherArms() > 0
                        ? ", or give the chance of treatment among these two arms alone."
                        : ", or correct the value if the design had another."));
    }

    private static Optional<String> ofEach(Inspection data, double[] given) {
        Study study = data.study();
        if (fits(data, study, given)) {
            return Optional.empty();
        }
        String start = "The propensities in column "
                + Words.quotedList(List.copyOf(data.roles().propensities().values()))
                + " do not fit the arms that were given";
        double[] treatment = study.treatment();
        if (study.isWeighted() && fits(data, study.withWeights(Vectors.ones(given.length)), given)) {
            return Optional.of(
                    start + ", once the rows are weighted. The weights seem to allow for the chance of treatment"
                            + " already, and it would be allowed for twice. Drop --weight, or give sampling weights alone.");
        }
        if (fits(data, study, Vectors.of(given.length, row -> treatment[row] == 1 ? given[row] : 1 - given[row]))) {
            return Optional.of(
                    start + ". They seem to be each row's chance of the arm that it received. Give its chance of"
                            + " treatment instead: for control rows, that is 1 less the value.");
        }
        return Optional.of(
                start + ": rows with like values were not treated as often as those say. Correct the column so that it"
                        + " is each row's chance of the treated arm, or drop it and use --observational to have the chances estimated.");
    }

    /** Propensities from the user's own model are never exact, so in observational data only a large gap counts. */
    private static boolean fits(Inspection data, Study study, double[] chances) {
        double[] gaps = Vectors.minus(study.treatment(), chances);
        double[] weights = study.weights();
        double tolerance = data.settings().observational() ? 0.08 : 0.005;
        Grouping bands = Grouping.by(chances).bands(BANDS);
        double mean = Vectors.mean(chances, weights);
        // All rows, the likelier against the less likely, and each band.
        Stream<IntToDoubleFunction> contrasts = Stream.concat(
                Stream.of(row -> 1, row -> chances[row] - mean),
                IntStream.range(0, bands.count()).mapToObj(band -> row -> bands.ids[row] == band ? 1 : 0));
        return contrasts.allMatch(contrast -> Math.abs(deviate(study, chances, contrast)) < DEVIATE + 0.5
                || Math.abs(Vectors.dot(
                                gaps, Vectors.of(gaps.length, row -> weights[row] * contrast.applyAsDouble(row))))
                        < tolerance
                                * Vectors.dot(
                                        weights,
                                        Vectors.of(gaps.length, row -> Math.abs(contrast.applyAsDouble(row)))));
    }

    /** A contrast of the arms given less the arms expected, over the larger of its supposed and its observed error. */
    private static double deviate(Study study, double[] chances, IntToDoubleFunction contrast) {
        double[] treatment = study.treatment();
        double[] weights = Vectors.product(study.weights(), Vectors.of(chances.length, contrast));
        int[] clusters = study.clusters();
        double[] gaps = new double[study.clusterCount()];
        double supposed = 0;
        for (int row = 0; row < chances.length; row++) {
            gaps[clusters[row]] += weights[row] * (treatment[row] - chances[row]);
            supposed += weights[row] * weights[row] * chances[row] * (1 - chances[row]);
        }
        double total = Arrays.stream(gaps).sum();
        return total == 0 ? 0 : total / Math.sqrt(Math.max(supposed, Vectors.dot(gaps, gaps)));
    }
}
