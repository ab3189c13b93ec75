import org.jspecify.annotations.NullMarked;

/** Teachers written in Python or R. */
@NullMarked
module dev.cdt.teacher.script {
    requires dev.cdt.api;
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides dev.cdt.api.spi.Teacher with
            dev.cdt.teacher.script.ScriptTeacher;
}
