package org.virtloom.ui.machine.console;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.machine.editing.Editor;

/** Hints about what a machine's display lacks, and the changes that fix it. */
final class DisplayHints {
    /** One line above the screen. {@code id} names it when the user hides it. */
    record Hint(String id, Tone tone, String text, List<Command> commands) {}

    private final Editor editor;
    private final ConsoleSettings settings;
    private final SharingViewModel sharing;
    private final Signal changed;
    private final Command restart;

    DisplayHints(Editor editor, ConsoleSettings settings, SharingViewModel sharing, Signal changed, Command restart) {
        this.editor = editor;
        this.settings = settings;
        this.sharing = sharing;
        this.changed = changed;
        this.restart = restart;
    }

    /** The one that matters most. */
    Optional<Hint> current() {
        return Target.of(editor.config())
                .filter(target -> !target.machine().host().isReadOnly())
                .flatMap(target -> Stream.of(keymap(), clipboard(), devices())
                        .flatMap(Optional::stream)
                        .filter(hint ->
                                !settings.hidesHint(target.machine().domain().uuid(), hint.id()))
                        .findFirst());
    }

    Command hide(Hint hint) {
        return Command.always("hide-hint", Messages.get("sharing.hideHint"), () -> {
            editor.config()
                    .selection()
                    .get()
                    .ifPresent(machine -> settings.hideHint(machine.domain().uuid(), hint.id()));
            changed.fire();
        });
    }

    boolean lacksAgentChannel() {
        return Set.of("vnc", "spice").contains(type())
                && needsChange(domain -> !DisplayDevices.hasAgentChannel(domain, type()));
    }

    Command enableClipboard() {
        return edit("enable-clipboard", Messages.get("sharing.channel.enable"), () -> {
            String type = type();
            return domain -> DisplayDevices.addAgentChannel(domain, type);
        });
    }

    boolean lacksSpiceDevices() {
        return type().equals("spice") && needsChange(DisplayDevices::lacksSpiceDevices);
    }

    Command addSpiceDevices() {
        return edit("add-spice-devices", Messages.get("sharing.addDevices"), () -> DisplayDevices::addSpiceDevices);
    }

    private Optional<Hint> keymap() {
        String keymap = editor.config()
                .live()
                .map(domain -> DisplayDevices.keymap(domain, type()))
                .orElse("");
        // SPICE always sends scancodes, so the keymap does not matter.
        if (keymap.isEmpty() || !type().equals("vnc")) {
            return Optional.empty();
        }
        return Optional.of(
                needsChange(domain -> !DisplayDevices.keymap(domain, type()).isEmpty())
                        ? new Hint(
                                "keymap",
                                Tone.WARNING,
                                Messages.get("sharing.keymap.set", keymap),
                                List.of(edit(
                                        "remove-keymap",
                                        Messages.get("sharing.keymap.remove"),
                                        () -> DisplayDevices::removeKeymaps)))
                        : pending("keymap", Messages.get("sharing.keymap.pending")));
    }

    // Many VNC machines are servers that need no clipboard, so for them this is offered only in a menu.
    private Optional<Hint> clipboard() {
        boolean hasChannel = editor.config()
                .live()
                .filter(domain -> DisplayDevices.hasAgentChannel(domain, type()))
                .isPresent();
        if (!hasChannel
                && editor.config()
                        .saved()
                        .filter(domain -> DisplayDevices.hasAgentChannel(domain, type()))
                        .isPresent()) {
            return Optional.of(pending("channel", Messages.get("sharing.channel.pending")));
        }
        if (!sharing.isAvailable() || sharing.hasAgent()) {
            return Optional.empty();
        }
        return Optional.of(
                hasChannel
                        ? new Hint("agent", Tone.NEUTRAL, Messages.get("sharing.agent.missing"), List.of())
                        : new Hint(
                                "channel",
                                Tone.NEUTRAL,
                                Messages.get("sharing.channel.missing"),
                                List.of(enableClipboard())));
    }

    private Optional<Hint> devices() {
        boolean waits = type().equals("spice")
                && editor.config()
                        .live()
                        .filter(DisplayDevices::lacksSpiceDevices)
                        .isPresent()
                && editor.config()
                        .saved()
                        .filter(DisplayDevices::hasSpice)
                        .filter(domain -> !DisplayDevices.lacksSpiceDevices(domain))
                        .isPresent();
        return waits ? Optional.of(pending("devices", Messages.get("sharing.devicesPending"))) : Optional.empty();
    }

    private Hint pending(String id, String text) {
        return new Hint(id, Tone.ACCENT, text, List.of(restart));
    }

    /** Whether the machine has a fault now, and would still have it at its next start with this kind of display. */
    private boolean needsChange(Predicate<XmlElement> faulty) {
        return editor.config().live().filter(faulty).isPresent()
                && editor.config()
                        .saved()
                        .map(domain -> faulty.test(domain) && DisplayDevices.hasDisplay(domain, type()))
                        .orElse(true);
    }

    private String type() {
        return editor.config()
                .live()
                .flatMap(Graphics::best)
                .map(Graphics::type)
                .orElse("");
    }

    private Command edit(String id, String label, Supplier<Mutation> change) {
        return new Command(
                id,
                label,
                changed.changes().map(unused -> editor.obstacle()),
                () -> editor.applyNow(label, change.get()));
    }
}
