import org.jspecify.annotations.NullMarked;

/** Reads tables; writes, reads and applies results. */
@NullMarked
module dev.cdt.io {
    requires static org.jspecify;
    requires transitive dev.cdt.api;
    requires transitive dev.cdt.engine;
    requires com.fasterxml.jackson.core;
    requires com.google.common;
    requires java.sql;
    requires java.xml;
    requires parso;

    exports dev.cdt.io;
    exports dev.cdt.io.output to
            dev.cdt.cli,
            dev.cdt.sim,
            dev.cdt.spark;
}
