package org.virtloom.ui.machine.console;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.console.Consoles;
import org.virtloom.connection.console.Displays;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.display.PasswordNeeded;
import org.virtloom.connection.console.display.Pictures;
import org.virtloom.connection.console.display.Unsupported;
import org.virtloom.connection.driver.Failures;
import org.virtloom.model.console.CursorPlace;
import org.virtloom.model.console.CursorShape;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.console.KeyLayout;
import org.virtloom.model.console.NamedKey;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.Transport;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.FileExport;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.power.LifecycleViewModel;

/** The selected machine's graphical console. */
final class ScreenViewModel {
    private static final int LONGEST_TYPED_TEXT = 4000;

    final ObjectProperty<KeyLayout> layout = new SimpleObjectProperty<>(KeyLayout.US);
    final ScreenScaling scaling;

    final ConsoleSettings settings;
    final GuestKeyboard keyboard;
    final SharingViewModel sharing;
    final DisplayHints hints;
    final OtherWays otherWays;
    /** Which of the guest's monitors is shown, from 0. */
    final ObjectProperty<Integer> monitor = new SimpleObjectProperty<>(0);

    final ObjectProperty<Integer> monitorCount = new SimpleObjectProperty<>(0);
    /** The position of the guest's pointer, if the guest does not draw the pointer itself. */
    final ObjectProperty<Optional<CursorPlace>> cursorPlace = new SimpleObjectProperty<>(Optional.empty());

    private final Editor editor;
    private final LifecycleViewModel lifecycle;
    private final ScreenPasswords passwords;
    private final ObservableValue<Boolean> showing;
    private final Signal changed = new Signal();
    private final Signal painted = new Signal();
    private final SessionKeeper<Display> keeper;
    private final ObjectProperty<Optional<CursorShape>> cursor = new SimpleObjectProperty<>(Optional.empty());
    private final ObjectProperty<Optional<Failure>> problem = new SimpleObjectProperty<>(Optional.empty());
    private final BooleanProperty relative = new SimpleBooleanProperty();

    private Optional<Framebuffer> screen = Optional.empty();
    private Optional<Target> target = Optional.empty();
    private Optional<Graphics> graphics = Optional.empty();
    private Consumer<String> onGuestCopy = text -> {};
    private Consumer<Picture> onGuestCopyOfPicture = picture -> {};
    // The text, or the hash of the picture, that both sides have. Offering it again would undo a copy in the
    // guest.
    private Object lastShared = "";

    ScreenViewModel(
            Editor editor,
            LifecycleViewModel lifecycle,
            Prompts prompts,
            ConsoleSettings settings,
            ObservableValue<Boolean> showing) {
        this.settings = settings;
        scaling = new ScreenScaling(settings);
        this.editor = editor;
        this.lifecycle = lifecycle;
        passwords = new ScreenPasswords(prompts);
        this.showing = showing;
        JobsViewModel jobs = editor.jobs();
        keeper = new SessionKeeper<>(jobs, changed::fire);
        keyboard = new GuestKeyboard(this::controlled, jobs.ui(), jobs.scheduler());
        otherWays = new OtherWays(editor, lifecycle, changed, problem::set);
        monitor.subscribe((before, number) -> keeper.session().ifPresent(display -> display.showMonitor(number)));
        scaling.fewerColours.subscribe((before, allowed) -> keeper.session().ifPresent(this::allowFewerColours));
        sharing = new SharingViewModel(editor, settings, changed, failure -> problem.set(Optional.of(failure)));
        hints = new DisplayHints(editor, settings, sharing, changed, lifecycle.shutDownAndStart());
        editor.config().changed().listen(this::follow);
        showing.subscribe(this::follow);
        follow();
    }

    <T> ObservableValue<T> derive(Supplier<T> value) {
        return changed.changes().map(unused -> value.get());
    }

    Optional<Blank> blank() {
        if (target.isEmpty()) {
            return Optional.of(Target.absence(editor.config(), lifecycle));
        }
        if (graphics.isEmpty()) {
            return Optional.of(otherWays.withoutDisplay());
        }
        if (keeper.failure().orElse(null) instanceof Unsupported unsupported) {
            return Optional.of(otherWays.instead(
                    Failures.of(unsupported),
                    Command.always("console-retry", Messages.get("hosts.retry"), keeper::reconnect)));
        }
        return keeper.failure()
                .filter(PasswordNeeded.class::isInstance)
                .map(failure -> Blank.of(
                        Blank.Kind.EMPTY,
                        Messages.get("console.locked"),
                        Failures.of(failure).cause().toString(),
                        Command.always("console-password", Messages.get("console.enterPassword"), this::askPassword)))
                .or(() -> keeper.blank(Messages.get("console.failed")));
    }

    /** Why the screen is shown only as screenshots; empty if it is live. */
    String fallbackNote() {
        return graphics.filter(display -> !display.isVnc() && !display.isSpice())
                .map(display -> otherWays.vncAwaitsRestart()
                        ? Messages.get("console.vncPending")
                        : Messages.get("console.fallback", display.type().toUpperCase(Locale.ROOT)))
                .orElse("");
    }

    /** Why the guest takes no keys now; empty when it does. */
    String inputObstacle() {
        if (keeper.session().isEmpty()) {
            return Messages.get("console.obstacle.closed");
        }
        return editor.obstacle();
    }

    boolean isViewOnly() {
        return keeper.session().isPresent() && controlled().isEmpty();
    }

    /** Whether the guest's mouse follows ours. */
    boolean hasMouse() {
        return controlled().isPresent()
                && target.flatMap(shown -> shown.machine().host().uri())
                        .flatMap(uri -> graphics.filter(display -> Displays.isLive(uri, display)))
                        .isPresent();
    }

    boolean isDistantVnc() {
        return graphics.filter(Graphics::isVnc).isPresent()
                && target.flatMap(shown -> shown.machine().host().uri())
                        .filter(uri ->
                                uri.transport() != Transport.UNIX && !uri.host().isEmpty())
                        .isPresent();
    }

    Optional<Framebuffer> screen() {
        return screen;
    }

    Signal painted() {
        return painted;
    }

    ObservableValue<Optional<CursorShape>> cursor() {
        return cursor;
    }

    ObservableValue<Boolean> relative() {
        return relative;
    }

    /** The failure of the last action on a working console. */
    ObjectProperty<Optional<Failure>> problem() {
        return problem;
    }

    void pointAt(int buttons, int x, int y) {
        controlled().ifPresent(display -> display.pointAt(buttons, x, y));
    }

    void moveBy(int buttons, int right, int down) {
        controlled().ifPresent(display -> display.moveBy(buttons, right, down));
    }

    /** Reports how many pixels the window has for the screen. */
    void offerSize(int width, int height) {
        if (scaling.resizesGuest.get()
                && screen.filter(shown -> shown.width() != width || shown.height() != height)
                        .isPresent()
                && Picture.isSane(width, height)) {
            controlled().ifPresent(display -> display.resize(width, height));
        }
    }

    void offerClipboard(String text) {
        if (!text.isEmpty() && !text.equals(lastShared)) {
            lastShared = text;
            controlled().ifPresent(display -> display.offerClipboard(text));
        }
    }

    void offerClipboard(Picture picture) {
        if (!lastShared.equals(Arrays.hashCode(picture.pixels()))) {
            lastShared = Arrays.hashCode(picture.pixels());
            sharing.offer(picture);
        }
    }

    void onGuestCopyOfPicture(Consumer<Picture> taker) {
        onGuestCopyOfPicture = taker;
    }

    void onGuestCopy(Consumer<String> taker) {
        onGuestCopy = taker;
    }

    Command sendKeys(String id, String label, NamedKey... keys) {
        return new Command(
                "send-" + id,
                label,
                derive(this::inputObstacle),
                () -> keyboard.tap(Stream.of(keys).map(NamedKey::key).toList()));
    }

    Command typeClipboard(Supplier<String> clipboard) {
        return new Command(
                "type-clipboard",
                Messages.get("console.typeClipboard"),
                derive(this::inputObstacle),
                () -> attempt(() -> {
                    String text = clipboard.get();
                    if (text.isEmpty() || text.length() > LONGEST_TYPED_TEXT) {
                        throw new InputException(
                                text.isEmpty()
                                        ? Text.of("console.emptyClipboard")
                                        : Text.of("console.longClipboard", text.length(), LONGEST_TYPED_TEXT));
                    }
                    keyboard.type(layout.get().chords(text));
                }));
    }

    /** {@code chooser} gets a name to suggest, and asks for consent before a file is replaced. */
    Command saveScreenshot(Function<String, Optional<Path>> chooser) {
        return new Command(
                "save-screenshot",
                Messages.get("console.saveScreenshot"),
                derive(() -> keeper.session().isEmpty() ? Messages.get("console.obstacle.closed") : ""),
                () -> target.map(Target::machine)
                        .ifPresent(machine -> screen.map(Framebuffer::toPicture)
                                .ifPresent(picture -> chooser.apply(FileExport.name(machine.name(), "png"))
                                        .ifPresent(file -> editor.jobs()
                                                .track(
                                                        machine,
                                                        FileExport.start(
                                                                Text.of("console.screenshotJob", machine.name()),
                                                                file,
                                                                () -> Pictures.toPng(picture),
                                                                machine.host().scheduler()))))));
    }

    private Optional<Display> controlled() {
        return keeper.session()
                .filter(display -> target.filter(
                                shown -> !shown.machine().host().isReadOnly())
                        .isPresent());
    }

    private void follow() {
        Optional<Target> next = Target.of(editor.config());
        if (!showing.getValue() || !next.map(Target::machine).equals(target.map(Target::machine))) {
            keyboard.releaseAll();
            keyboard.stopTyping();
            problem.set(Optional.empty());
        }
        if (next.isPresent() && !next.map(Target::machine).equals(target.map(Target::machine))) {
            monitor.set(0);
        }

        target = next;
        target.ifPresent(shown -> scaling.follow(shown.machine().domain().uuid()));
        graphics = target.flatMap(shown -> Graphics.best(shown.xml()));
        if (showing.getValue() && graphics.isPresent()) {
            Target shown = target.orElseThrow();
            Graphics device = graphics.get();
            keeper.want(shown, device, (consoles, ui) -> open(shown.machine(), device, consoles, ui));
        } else {
            keeper.release();
            show(Optional.empty());
        }
        changed.fire();
    }

    private Display open(MachineViewModel machine, Graphics device, Consoles consoles, Executor ui)
            throws InputException {
        cursor.set(Optional.empty());
        relative.set(false);
        cursorPlace.set(Optional.empty());
        monitorCount.set(0);
        lastShared = "";
        Latest<Framebuffer> frames = new Latest<>(ui, frame -> show(Optional.of(frame)));

        Latest<String> copies = new Latest<>(ui, text -> {
            lastShared = text;
            onGuestCopy.accept(text);
        });
        Latest<Boolean> refusals = new Latest<>(ui, refused -> {
            scaling.resizesGuest.set(false);
            problem.set(Optional.of(new Failure(Text.of("console.cannotResize"), "")));
        });
        Display.Listener listener = new DisplayRelay(
                frames,
                new Latest<>(ui, cursor::set),
                new Latest<>(ui, place -> cursorPlace.set(Optional.of(place))),
                new Latest<>(ui, relative::set),
                new Latest<>(ui, this::countMonitors),
                copies,
                refusals);
        Display display = consoles.openDisplay(machine.domain(), device, passwords.of(machine), listener);
        display.showMonitor(monitor.get());
        allowFewerColours(display);
        sharing.attach(
                display,
                ui,
                copies,
                picture -> {
                    lastShared = Arrays.hashCode(picture.pixels());
                    onGuestCopyOfPicture.accept(picture);
                },
                this::follow);
        return display;
    }

    private void allowFewerColours(Display display) {
        display.allowFewerColours(scaling.fewerColours.get() && isDistantVnc());
    }

    private void countMonitors(int count) {
        monitorCount.set(count);
        if (count > 0 && monitor.get() >= count) {
            monitor.set(0);
        }
    }

    private void show(Optional<Framebuffer> frame) {
        screen = frame;
        painted.fire();
    }

    private void askPassword() {
        target.ifPresent(shown -> passwords.ask(shown.machine(), keeper::reconnect));
    }

    private interface Step {
        void run() throws InputException;
    }

    private void attempt(Step step) {
        try {
            problem.set(Optional.empty());
            step.run();
        } catch (InputException e) {
            problem.set(Optional.of(Failures.of(e)));
        }
    }
}
