package org.virtloom.ui.app;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Redaction;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Version;

/** Turns every logged internal error into a notice, with a report that is safe to share. */
final class FaultReporter extends Handler {
    private final Notices notices;
    private final FleetViewModel fleet;
    private final Environment environment;
    private final Executor ui;
    // An error while showing the notice must not cause another notice.
    private final AtomicReference<String> last = new AtomicReference<>("");

    FaultReporter(Notices notices, FleetViewModel fleet, Environment environment, Executor ui) {
        this.notices = notices;
        this.fleet = fleet;
        this.environment = environment;
        this.ui = ui;
    }

    void start() {
        Logger.getLogger("").addHandler(this);
    }

    @Override
    public void publish(LogRecord entry) {
        if (entry.getLevel().equals(Level.SEVERE) && entry.getThrown() != null) {
            StringWriter trace = new StringWriter();
            entry.getThrown().printStackTrace(new PrintWriter(trace));
            String text = trace.toString();
            if (!text.equals(last.getAndSet(text))) {
                ui.execute(() -> show(text));
            }
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        Logger.getLogger("").removeHandler(this);
    }

    private void show(String trace) {
        List<String> names = new ArrayList<>(List.of(environment.home().toString()));
        fleet.hosts().forEach(host -> {
            host.uri().ifPresent(uri -> names.addAll(List.of(uri.host(), uri.user())));
            host.info().ifPresent(info -> names.add(info.hostName()));
        });
        String report = Messages.get(
                "shell.report",
                Version.line(),
                Runtime.version(),
                System.getProperty("os.name"),
                Redaction.anonymous(trace, names));
        notices.show(new Notices.Notice("unexpected", Tone.BAD, Messages.get("shell.unexpected"), report, List.of()));
    }
}
