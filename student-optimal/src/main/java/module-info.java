import org.jspecify.annotations.NullMarked;

/** The exactly best small tree as a student. */
@NullMarked
module dev.cdt.student.optimal {
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides dev.cdt.api.spi.Student with
            dev.cdt.student.optimal.OptimalStudent;
}
