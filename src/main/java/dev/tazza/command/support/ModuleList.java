package dev.tazza.command.support;

import dev.tazza.config.BuiltInModule;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.resp.ReplyWriter;

/** The built-in modules, as MODULE LIST, HELLO and INFO show them. */
public final class ModuleList {
    private ModuleList() {}

    public static void write(ReplyWriter reply) {
        reply.array(BuiltInModule.values().length);
        for (BuiltInModule module : BuiltInModule.values()) {
            reply.map(4);
            reply.field("name", module.moduleName());
            reply.field("ver", BuiltInModule.VERSION);
            reply.field("path", "");
            reply.bulk("args");
            reply.array(0);
        }
    }

    public static void describe(InfoSections.Fields fields) {
        for (BuiltInModule module : BuiltInModule.values()) {
            fields.putAgain(
                    "module",
                    "name=" + module.moduleName() + ",ver=" + BuiltInModule.VERSION
                            + ",api=1,filters=0,usedby=[],using=[],options=[]");
        }
    }
}
