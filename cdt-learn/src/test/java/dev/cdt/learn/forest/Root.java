package dev.cdt.learn.forest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;

/** The labelled root of one tree. */
final class Root {
    final SplittingRows rows;
    final BinnedFeatures binned;
    final NodeLabels labels;
    final Node node;

    Root(ForestData data, Subsample draw, SplittableRandom random) {
        rows = new SplittingRows(data, draw, new int[data.rows]);
        rows.load();
        binned = new BinnedFeatures(data, draw, rows.order);
        binned.load(random);
        labels = new NodeLabels(rows, data.isCausal());
        node = new Node(rows, binned);
        node.becomeRoot(draw.splittingCount);
        assertThat(labels.labelRoot(node)).isTrue();
    }
}
