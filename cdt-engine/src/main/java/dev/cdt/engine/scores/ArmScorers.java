package dev.cdt.engine.scores;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every contrast's models together, as they score rows of any arm that none of them has seen. Each contrast's propensity gives
 * its arm's odds against the control (Begg and Gray 1984).
 *
 * @param least present if the chances were estimated among several arms
 */
public record ArmScorers(List<Scorer> contrasts, @Nullable LeastChances least) implements Serializable {
    /** The table of all arms' scores. The outcome models are asked only if something rests on them. */
    public Scores score(Cohort rows, Workers workers) {
        Study study = rows.study();
        if (contrasts.size() == 1) {
            return contrasts.get(0).score(study, contrasts.get(0).propensities(rows, workers), workers);
        }
        Scores scores = join(
                study,
                rows.arms(),
                IntStream.range(0, contrasts.size())
                        .mapToObj(k -> odds(rows, k + 1, contrasts.get(k), workers))
                        .toList(),
                () -> contrasts.stream()
                        .map(own -> own.predict(study.covariates(), workers))
                        .toList());
        return least == null ? scores : least.apply(scores);
    }

    /** One table from each contrast's odds and its two predictions, in all the rows. The control's are their mean. */
    public static Scores join(Study study, int[] arms, List<double[]> odds, Supplier<List<double[][]>> predictions) {
        List<double[]> all = Stream.concat(Stream.of(Vectors.ones(arms.length)), odds.stream())
                .toList();
        double[] total = all.stream().reduce(Vectors::plus).orElseThrow();
        return Scores.ofArms(
                study,
                arms,
                all.stream()
                        .map(own -> Vectors.of(total.length, row -> own[row] / total[row]))
                        .toArray(double[][]::new),
                () -> {
                    List<double[][]> pairs = predictions.get();
                    return Stream.concat(
                                    Stream.of(Vectors.average(
                                            pairs.stream().map(both -> both[0]).toList())),
                                    pairs.stream().map(both -> both[1]))
                            .toArray(double[][]::new);
                });
    }

    /** Each row's odds of one arm against the control: 0 in a stratum that lacks the arm. */
    public static double[] odds(Cohort rows, int arm, Scorer scorer, Workers workers) {
        if (!rows.chances().isEmpty()) {
            double[] any = Propensities.Clip.NONE.apply(rows.propensities().orElseThrow());
            double[] own = rows.chances().get(arm - 1);
            return Vectors.of(any.length, row -> Math.max(Propensities.Clip.NONE.lower(), own[row]) / (1 - any[row]));
        }
        double[] chances = scorer.chances(rows, arm, workers);
        double[] clipped = scorer.clip().apply(chances);
        boolean stratified = rows.study().isStratified();
        return Vectors.of(
                chances.length, row -> stratified && chances[row] == 0 ? 0 : clipped[row] / (1 - clipped[row]));
    }

    /** A contrast's rows, each weighted by one over its chance of being among them, as the scores of all rows give that. */
    public static Study forEveryone(Study contrast, Cohort all, Scores scores, int arm) {
        double[] among =
                Vectors.select(Vectors.plus(scores.propensities(0), scores.propensities(arm)), all.rowsOf(arm));
        double[] weights = contrast.weights();
        return contrast.withWeights(Vectors.of(among.length, i -> weights[i] / among[i]));
    }
}
