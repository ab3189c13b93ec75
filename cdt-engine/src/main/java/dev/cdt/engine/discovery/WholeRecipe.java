package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.evidence.EvidenceTest;
import dev.cdt.engine.run.Defaults;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Round;
import dev.cdt.engine.stage.Scores;
import java.util.List;

/**
 * All rows find the tree, and all rows estimate it. An estimate can be corrected only for a search that can be made
 * again on other outcomes, so the search is on the scores themselves. The teacher has a say in the verdict, and none in the cuts.
 */
public record WholeRecipe(Options options, Workers workers, ProgressListener listener) implements Recipe {
    @Inject
    public WholeRecipe {}

    @Override
    public Findings discover(Round first) {
        Scores scores = first.scores();
        Rounds.Step round = (Rounds.Step) first;
        EvidenceTest test = round.test();
        TreeSearch search = new TreeSearch(
                scores,
                test.covariates(),
                round::differ,
                test.levelOfCovariates(first.level()),
                first.level(),
                options.get(EngineOptions.MAX_SUBGROUPS),
                options.get(EngineOptions.MIN_ROWS),
                workers);
        listener.progress("Correcting for the search", 0);
        return new Findings(first, search.rules(), search.leeways(scores));
    }

    @Override
    public boolean holdsOut() {
        return false;
    }

    @Override
    public void check(List<String> teachers, String student) {
        if (!student.equals(Defaults.STUDENT)) {
            throw new InputException("Recipe whole cannot correct its estimates for what student "
                    + Words.quoted(student) + " chooses, so it makes"
                    + " its own search. Drop --student, or use --recipe validated, which takes any.");
        }
    }
}
