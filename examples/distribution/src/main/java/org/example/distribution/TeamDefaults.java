package org.example.distribution;

import dev.cdt.cli.spi.Customizer;
import dev.cdt.engine.Cdt;

/** How this distribution's cdt fit differs from the usual one. */
public final class TeamDefaults implements Customizer {
    @Override
    public void customize(Cdt.Builder builder) {
        builder.holdout(0.5).override(new LatestRowsModule());
    }
}
