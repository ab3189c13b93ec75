package org.example.plugin;

import dev.cdt.testkit.TeacherContract;

class LinearTeacherTest extends TeacherContract {
    @Override
    protected String id() {
        return "mine";
    }
}
