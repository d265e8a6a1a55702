package dev.tazza.command.persistence;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_ASYNC_LOADING;
import static dev.tazza.engine.Flag.NO_MULTI;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.acl.AclCategory;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.persistence.RdbSaver;
import dev.tazza.persistence.Snapshots;
import dev.tazza.persistence.aof.AofRewriter;
import dev.tazza.resp.CommandError;

/** SAVE, BGSAVE, BGREWRITEAOF and LASTSAVE. */
public final class SaveCommands implements CommandFamily {
    private final RdbSaver rdbSaver;
    private final AofRewriter rewriter;
    private final Snapshots snapshots;

    public SaveCommands(RdbSaver rdbSaver, AofRewriter rewriter, Snapshots snapshots) {
        this.rdbSaver = rdbSaver;
        this.rewriter = rewriter;
        this.snapshots = snapshots;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("save", this::save)
                .arity(1)
                .flags(ADMIN, NO_SCRIPT, NO_ASYNC_LOADING, NO_MULTI)
                .since("1.0.0")
                .summary("Writes the RDB file while every client waits."));
        table.add(command("bgsave", this::saveInBackground)
                .arity(-1)
                .flags(ADMIN, NO_SCRIPT, NO_ASYNC_LOADING)
                .syntax("[SCHEDULE | CANCEL]")
                .since("1.0.0")
                .summary("Writes the dataset of this instant to the RDB file while commands go on."));
        table.add(command("bgrewriteaof", this::rewriteLog)
                .arity(1)
                .flags(ADMIN, NO_SCRIPT, NO_ASYNC_LOADING)
                .since("1.0.0")
                .summary("Replaces the append-only log with a snapshot while commands go on."));
        table.add(command("lastsave", call -> call.reply().integer(rdbSaver.lastSaveSeconds()))
                .arity(1)
                .flags(LOADING, STALE, FAST)
                .categories(AclCategory.ADMIN, AclCategory.DANGEROUS)
                .tips("nondeterministic_output")
                .since("1.0.0")
                .summary("Gives the Unix time at which the RDB file was last written."));
    }

    private void save(Call call) {
        refuseSecondSave();
        if (!rdbSaver.saveNow()) {
            throw new CommandError("ERR");
        }
        call.reply().ok();
    }

    private void saveInBackground(Call call) {
        Arguments options = call.argumentsFrom(1);
        if (call.count() == 2 && options.take("CANCEL")) {
            cancelSave(call);
            return;
        }
        boolean mayWait = options.take("SCHEDULE") || call.isNested();
        options.end();
        refuseSecondSave();
        if (!snapshots.isTaken() && !call.isNested()) {
            rdbSaver.saveInBackground();
            call.reply().simple("Background saving started");
        } else if (mayWait) {
            rdbSaver.schedule();
            call.reply().simple("Background saving scheduled");
        } else {
            throw CommandError.of("Another child process is active (AOF?): can't BGSAVE right now. "
                    + "Use BGSAVE SCHEDULE in order to schedule a BGSAVE whenever possible.");
        }
    }

    private void cancelSave(Call call) {
        if (rdbSaver.isSaving()) {
            rdbSaver.cancel();
            call.reply().simple("Background saving cancelled");
        } else if (rdbSaver.unschedule()) {
            call.reply().simple("Scheduled background saving cancelled");
        } else {
            throw CommandError.of("Background saving is currently not in progress or scheduled");
        }
    }

    private void rewriteLog(Call call) {
        if (rewriter.isRunning()) {
            throw CommandError.of("Background append only file rewriting already in progress");
        }
        if (snapshots.isTaken() || call.isNested()) {
            rewriter.schedule();
            call.reply().simple("Background append only file rewriting scheduled");
        } else if (rewriter.start()) {
            call.reply().simple("Background append only file rewriting started");
        } else {
            throw CommandError.of(
                    "Can't execute an AOF background rewriting. Please check the server logs for more information.");
        }
    }

    private void refuseSecondSave() {
        if (rdbSaver.isSaving()) {
            throw CommandError.of("Background save already in progress");
        }
    }
}
