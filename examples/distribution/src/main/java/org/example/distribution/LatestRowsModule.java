package org.example.distribution;

import com.google.inject.AbstractModule;
import dev.cdt.engine.stage.Splitter;
import java.util.Arrays;

/** Holds out the last rows of the file, so that subgroups found in early recruits are tested on later ones. */
final class LatestRowsModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(Splitter.class).toInstance((design, share, seed) -> {
            boolean[] heldOut = new boolean[design.rowCount()];
            Arrays.fill(heldOut, (int) Math.round((1 - share) * heldOut.length), heldOut.length, true);
            return heldOut;
        });
    }
}
