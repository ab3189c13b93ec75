package dev.cdt.cli.spi;

import dev.cdt.engine.Cdt;

/**
 * A distribution's changes to {@code cdt fit}, such as other defaults or a replaced stage. Declare it as a service of a
 * jar in the distribution's {@code lib} folder. Its class is recorded in each result's provenance.
 */
@FunctionalInterface
public interface Customizer {
    /** Called before the user's flags are applied, so that they prevail. Several are called in order of class name. */
    void customize(Cdt.Builder builder);
}
