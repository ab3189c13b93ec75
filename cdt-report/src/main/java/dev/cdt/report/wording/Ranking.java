package dev.cdt.report.wording;

import dev.cdt.engine.result.Band;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Moderator;
import java.util.List;

/** Which of the ranked covariates a report shows, and what it must say of them. */
public final class Ranking {
    public static final String CAVEAT =
            "Each p-value allows for all that was tried. A covariate that only goes with a moderator can rank high too.";

    private static final int FEWEST_LEADING = 3;
    private static final int MOST_LEADING = 5;

    private Ranking() {}

    /** Those that pass the test, but never fewer or more than a few. */
    public static List<Moderator> leading(Evidence evidence) {
        long passing = evidence.covariates().stream()
                .filter(each -> each.p() <= evidence.level())
                .count();
        return evidence.covariates().stream()
                .limit(Math.max(FEWEST_LEADING, Math.min(MOST_LEADING, passing)))
                .toList();
    }

    /** The heading of a column of the first covariates, which tells if there are more. */
    public static String heading(Evidence evidence, List<Moderator> shown) {
        int all = evidence.covariates().size();
        return shown.size() < all ? "Top " + shown.size() + " of " + Numbers.count(all) : "Covariate";
    }

    /** It has no p-value, which above a covariate's bands would be taken for a test of their interaction. */
    public static String label(Moderator covariate, List<Moderator> ranked) {
        int place = ranked.stream().map(Moderator::feature).toList().indexOf(covariate.feature());
        return covariate.feature() + " (rank " + (place + 1) + ")";
    }

    /** A band's rule without its covariate's name, for where that stands above it. */
    public static String within(Moderator covariate, Band band) {
        String name = covariate.feature() + " ";
        String rule = band.description();
        if (!rule.startsWith(name)) {
            return rule;
        }
        String rest = rule.substring(name.length());
        return rest.startsWith(">=") ? rest.replace(" and " + name + "<", " and <") : rest.replaceFirst("^= ", "");
    }
}
