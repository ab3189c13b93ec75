package dev.cdt.student.rulefit;

import dev.cdt.api.rule.Rule;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Rules that pick distinct sets of rows, none the complement of another. Of equivalent rules the shortest is kept. */
final class Candidates {
    /** A rule and the rows that meet it. */
    record Candidate(Rule rule, BitSet members) {}

    private final int rows;

    /** The key is whichever of the members and the other rows lacks the first row. */
    private final Map<BitSet, Candidate> bySplit = new LinkedHashMap<>();

    Candidates(int rows) {
        this.rows = rows;
    }

    void add(Rule rule, BitSet members) {
        BitSet key = members;
        if (members.get(0)) {
            key = (BitSet) members.clone();
            key.flip(0, rows);
        }
        bySplit.merge(key, new Candidate(rule, members), Candidates::shorter);
    }

    /** In the order they were first found. */
    List<Candidate> list() {
        return List.copyOf(bySplit.values());
    }

    private static Candidate shorter(Candidate first, Candidate second) {
        return second.rule().conditions().size() < first.rule().conditions().size() ? second : first;
    }
}
