package org.virtloom.ui.machine.console;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.spice.ChannelType;
import org.virtloom.connection.console.spice.agent.Agent;
import org.virtloom.connection.console.spice.screen.SpiceDisplay;
import org.virtloom.connection.console.spice.share.Sharing;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.console.Picture;
import org.virtloom.model.console.UsbDevice;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.Editor;

/** What the console shares with a SPICE guest besides the screen: clipboard, files, sound and USB devices. */
final class SharingViewModel {
    /** A line of the menu of USB devices. */
    record UsbChoice(Command toggle, boolean shared) {}

    /** From 0 to 100. */
    final DoubleProperty volume = new SimpleDoubleProperty();

    final BooleanProperty muted = new SimpleBooleanProperty();

    private final Editor editor;
    private final ConsoleSettings settings;
    private final Signal changed;
    private final Consumer<Failure> report;
    private Optional<Sharing> sharing = Optional.empty();
    private BooleanSupplier opened = () -> false;
    private Optional<Agent.Listener> listening = Optional.empty();

    SharingViewModel(Editor editor, ConsoleSettings settings, Signal changed, Consumer<Failure> report) {
        this.editor = editor;
        this.settings = settings;
        this.changed = changed;
        this.report = report;
        volume.subscribe((before, percent) -> {
            settings.setVolume(percent.intValue());
            applyVolume();
        });
        muted.subscribe((before, silent) -> {
            settings.setMuted(silent);
            applyVolume();
        });
    }

    /**
     * Follows a display that has just been opened. {@code onTextCopied} is called on any thread, the others through
     * {@code ui}.
     */
    void attach(
            Display display,
            Executor ui,
            Consumer<String> onTextCopied,
            Consumer<Picture> onPictureCopied,
            Runnable onChange) {
        detach();
        if (display instanceof SpiceDisplay spice) {
            Sharing shared = spice.sharing();
            Agent.Listener listener = new Relay(
                    new Latest<>(ui, unused -> onChange.run()),
                    onTextCopied,
                    new Latest<>(ui, onPictureCopied),
                    new Latest<>(ui, report));
            shared.listen(listener);
            listening = Optional.of(listener);
            sharing = Optional.of(shared);
            opened = display.opened()::isDone;
            volume.set(settings.volume());
            muted.set(settings.muted());
            applyVolume();
            Futures.afterwards(display.ended(), editor.jobs().ui(), () -> {
                if (listening.equals(Optional.of(listener))) {
                    detach();
                    changed.fire();
                }
            });
        }
    }

    boolean isAvailable() {
        return sharing.isPresent() && opened.getAsBoolean();
    }

    boolean hasAgent() {
        return usable().filter(shared -> shared.agent().isPresent()).isPresent();
    }

    boolean hasSound() {
        return sharing.filter(shared -> shared.has(ChannelType.PLAYBACK)).isPresent();
    }

    boolean hasUsb() {
        return usable().filter(shared -> shared.has(ChannelType.USB)).isPresent();
    }

    boolean isMicrophoneOn() {
        return sharing.filter(Sharing::isMicrophoneOn).isPresent();
    }

    void offer(Picture picture) {
        usable().ifPresent(shared -> shared.agent().offer(picture));
    }

    void send(List<Path> files) {
        usable().filter(unused -> !files.isEmpty())
                .ifPresent(shared -> machine()
                        .ifPresent(machine -> editor.jobs()
                                .track(
                                        machine,
                                        shared.send(
                                                files,
                                                machine.name(),
                                                editor.jobs().scheduler()))));
    }

    Command sendFiles(Supplier<List<Path>> chooser) {
        return new Command(
                "send-files",
                Messages.get("sharing.files.choose"),
                obstacle(this::hasAgent, Messages.get("sharing.obstacle.noAgent")),
                () -> send(chooser.get()));
    }

    Command mute() {
        return new Command(
                "mute",
                Messages.get("sharing.sound.mute"),
                obstacle(this::hasSound, Messages.get("sharing.obstacle.noSound")),
                () -> muted.set(!muted.get()));
    }

    Command microphone() {
        return new Command(
                "microphone",
                Messages.get("sharing.sound.microphone"),
                obstacle(
                        () -> usable().filter(shared -> shared.has(ChannelType.RECORD))
                                .isPresent(),
                        Messages.get("sharing.obstacle.noSound")),
                () -> usable().ifPresent(shared -> shared.setMicrophone(!shared.isMicrophoneOn())));
    }

    /** Why there are no {@link #usbChoices()}. */
    String usbNote() {
        if (usable().isEmpty()) {
            return Messages.get("console.viewOnly");
        }
        if (!hasUsb()) {
            return Messages.get("sharing.usb.noChannel");
        }
        return usable().map(shared -> shared.usbDevices().obstacle())
                .filter(text -> !text.isEmpty())
                .orElse(Text.of("sharing.usb.none"))
                .toString();
    }

    /** The devices that are plugged in now, and any that the guest still has. */
    List<UsbChoice> usbChoices() {
        return usable()
                .filter(shared -> hasUsb() && shared.usbDevices().obstacle().isEmpty())
                .stream()
                .flatMap(shared -> Stream.concat(shared.usbDevices().list().stream(), shared.redirected().stream())
                        .distinct()
                        .map(device -> choice(shared, device)))
                .toList();
    }

    private void give(Sharing shared, UsbDevice device) {
        machine()
                .ifPresent(machine -> shared.redirect(
                                device, machine.name(), editor.jobs().scheduler())
                        .ifPresent(job -> editor.jobs().track(machine, job)));
    }

    private UsbChoice choice(Sharing shared, UsbDevice device) {
        boolean given = shared.redirected().contains(device);
        return new UsbChoice(
                new Command(
                        "usb-" + device.bus() + "-" + device.number(),
                        Messages.get("sharing.usb.device", device.name(), device.id()),
                        new SimpleStringProperty(
                                given || shared.hasFreeUsbChannel() ? "" : Messages.get("sharing.obstacle.usbFull")),
                        given ? () -> shared.takeBack(device) : () -> give(shared, device)),
                given);
    }

    private ObservableValue<String> obstacle(BooleanSupplier possible, String otherwise) {
        return changed.changes()
                .map(unused -> possible.getAsBoolean() ? "" : usable().isEmpty() ? editor.obstacle() : otherwise);
    }

    // A view-only console sends nothing to the guest, but still plays its sound.
    private Optional<Sharing> usable() {
        return sharing.filter(unused ->
                machine().filter(machine -> !machine.host().isReadOnly()).isPresent());
    }

    private Optional<MachineViewModel> machine() {
        return editor.config().selection().get();
    }

    private void detach() {
        sharing.ifPresent(shared -> listening.ifPresent(shared::forget));
        listening = Optional.empty();
        sharing = Optional.empty();
    }

    private void applyVolume() {
        sharing.ifPresent(shared -> shared.setVolume(muted.get() ? 0 : volume.get() / 100));
    }

    private record Relay(
            Consumer<Boolean> changes, Consumer<String> texts, Consumer<Picture> pictures, Consumer<Failure> problems)
            implements Agent.Listener {
        @Override
        public void changed() {
            changes.accept(true);
        }

        @Override
        public void textCopied(String text) {
            texts.accept(text);
        }

        @Override
        public void pictureCopied(Picture picture) {
            pictures.accept(picture);
        }

        @Override
        public void failed(Failure problem) {
            problems.accept(problem);
        }
    }
}
