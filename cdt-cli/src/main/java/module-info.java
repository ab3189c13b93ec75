import org.jspecify.annotations.NullMarked;

/** The cdt command. It finds teachers and students as services, and names none. */
@NullMarked
module dev.cdt.cli {
    requires transitive dev.cdt.engine;
    requires dev.cdt.io;
    requires dev.cdt.report;
    requires info.picocli;
    requires static dev.cdt.sim;
    requires static org.jspecify;

    exports dev.cdt.cli.spi;

    uses dev.cdt.cli.spi.Customizer;

    opens dev.cdt.cli to
            info.picocli;
}
