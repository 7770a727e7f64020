package org.virtloom.ui.machine.console;

import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.virtloom.connection.console.Consoles;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.power.LifecycleViewModel;

/** The alternatives when Virtloom cannot show a display: adding a VNC display, or using another viewer. */
final class OtherWays {
    private final Editor editor;
    private final LifecycleViewModel lifecycle;
    private final Signal changed;
    private final Consumer<Optional<Failure>> report;

    OtherWays(Editor editor, LifecycleViewModel lifecycle, Signal changed, Consumer<Optional<Failure>> report) {
        this.editor = editor;
        this.lifecycle = lifecycle;
        this.changed = changed;
        this.report = report;
    }

    Blank withoutDisplay() {
        return vncAwaitsRestart()
                ? Blank.of(
                        Blank.Kind.EMPTY,
                        Messages.get("console.none"),
                        Messages.get("console.vncPending"),
                        shutDownAndStart())
                : Blank.of(
                        Blank.Kind.EMPTY,
                        Messages.get("console.none"),
                        Messages.get("console.noneText"),
                        addVnc("console-add-display"));
    }

    Blank instead(Failure unsupported, Command retry) {
        boolean pending = vncAwaitsRestart();
        return new Blank(
                Blank.Kind.EMPTY,
                Messages.get("console.failed"),
                pending
                        ? Messages.get("console.vncPending")
                        : unsupported.cause().toString(),
                unsupported.detail(),
                List.of(openInViewer(), pending ? shutDownAndStart() : addVnc("console-add-vnc"), retry));
    }

    Command addVnc(String id) {
        return new Command(
                id,
                Messages.get("console.addVnc"),
                changed.changes().map(unused -> vncObstacle()),
                () -> editor.applyNow(Messages.get("console.addVnc"), Graphics.addVnc(new SecureRandom())));
    }

    Command openInViewer() {
        return new Command(
                "remote-viewer",
                Messages.get("console.viewer.open"),
                changed.changes().map(unused -> viewerObstacle()),
                () -> Target.of(editor.config())
                        .ifPresent(target -> Graphics.best(target.xml()).ifPresent(display -> {
                            report.accept(Optional.empty());
                            Domain domain = target.machine().domain();
                            Futures.whenDone(
                                    Consoles.of(target.machine().host().connection())
                                            .thenCompose(consoles -> consoles.openInViewer(domain, display)),
                                    editor.jobs().ui(),
                                    closed -> {},
                                    failure -> report.accept(Optional.of(Failures.of(failure))));
                        })));
    }

    Command shutDownAndStart() {
        return lifecycle.shutDownAndStart();
    }

    boolean vncAwaitsRestart() {
        return editor.config()
                .saved()
                .flatMap(Graphics::best)
                .filter(Graphics::isVnc)
                .isPresent();
    }

    private String vncObstacle() {
        if (editor.config().saved().isEmpty()) {
            return Messages.get("console.obstacle.transient");
        }
        if (editor.config().saved().filter(Graphics::hasSpiceOpenGl).isPresent()) {
            return Messages.get("console.obstacle.openGl");
        }
        return vncAwaitsRestart() ? Messages.get("console.obstacle.added") : editor.obstacle();
    }

    private String viewerObstacle() {
        return editor.config()
                        .selection()
                        .get()
                        .filter(machine -> machine.host().entry().isSimulated())
                        .isPresent()
                ? Messages.get("console.obstacle.simulated")
                : editor.obstacle();
    }
}
