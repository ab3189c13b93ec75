import org.jspecify.annotations.NullMarked;

/** Reads tables; writes, reads and applies results. */
@NullMarked
module dev.cdt.io {
    requires static org.jspecify;
    requires transitive dev.cdt.api;
    requires com.fasterxml.jackson.core;
    requires com.github.albfernandez.juniversalchardet;

    exports dev.cdt.io;
}
