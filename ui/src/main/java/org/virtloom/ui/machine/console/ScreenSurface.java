package org.virtloom.ui.machine.console;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.stream.Stream;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Dimension2D;
import javafx.scene.AccessibleRole;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.ScrollPane;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import javafx.stage.Window;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.platform.XKeyboard;

/** The guest's screen at its size in the window, with the keyboard and clipboard that go with it. */
final class ScreenSurface extends Region {
    private static final javafx.util.Duration RESIZE_DELAY = javafx.util.Duration.millis(400);

    private final ScreenViewModel model;
    private final ScreenImage image = new ScreenImage();
    private final ScrollPane scroller = Nodes.styled(new ScrollPane(this), "console-backdrop");
    private final PauseTransition settling = new PauseTransition(RESIZE_DELAY);
    private final ObservableValue<Number> density = sceneProperty()
            .flatMap(Scene::windowProperty)
            .flatMap(Window::outputScaleXProperty)
            .orElse(1);
    private final DoubleProperty shownScale = new SimpleDoubleProperty();
    private final ObjectProperty<Optional<Dimension2D>> wanted = new SimpleObjectProperty<>(Optional.empty());
    private boolean grabbed;

    ScreenSurface(ScreenViewModel model, Runnable onRelease) {
        this.model = model;
        setId("console-screen");
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        setAccessibleText(Messages.get("console.page.SCREEN"));

        getChildren().addAll(image, new GuestPointer(image, model));
        scroller.setFitToWidth(true);
        scroller.setFitToHeight(true);
        scroller.setMinSize(0, 0);
        model.painted().listen(() -> {
            if (image.show(model.screen())) {
                screenChanged();
            }
        });
        model.scaling.actualSize.subscribe(actual -> requestLayout());
        density.subscribe(scale -> screenChanged());

        ObservableValue<Boolean> takesInput =
                model.derive(() -> model.inputObstacle().isEmpty());
        focusTraversableProperty().bind(takesInput);
        addEventHandler(MouseEvent.MOUSE_PRESSED, event -> {
            if (takesInput.getValue()) {
                requestFocus();
                grab();
            }
            // Otherwise the scroll pane would take the focus.
            event.consume();
        });
        GuestMouse.install(this, image, model);
        KeyCapture.install(this, this::key, model.settings, onRelease);
        focusedProperty().subscribe((before, focused) -> focusChanged(focused));
        // A guest may replace the user's clipboard only while its console has the focus.
        model.onGuestCopy(text -> {
            if (isFocused()) {
                Controls.copy(text);
            }
        });

        model.onGuestCopyOfPicture(picture -> {
            if (isFocused()) {
                ClipboardPictures.write(picture);
            }
        });
        settling.setOnFinished(event ->
                model.offerSize((int) (scroller.getWidth() * density()), (int) (scroller.getHeight() * density())));
        Stream.of(
                        scroller.layoutBoundsProperty(),
                        model.scaling.resizesGuest,
                        takesInput,
                        model.derive(model.sharing::hasAgent))
                .forEach(cause -> cause.subscribe((before, after) -> {
                    if (model.scaling.resizesGuest.get()) {
                        settling.playFromStart();
                    }
                }));
    }

    /** The surface with its scroll bars. */
    Region framed() {
        return scroller;
    }

    /** The part of the surface that can be seen. */
    Node viewport() {
        return scroller.lookup(".viewport");
    }

    /** Physical pixels per guest pixel; 0 while there is no screen. */
    ObservableValue<Number> scale() {
        return shownScale;
    }

    /** The size that shows the guest's screen without scaling. */
    ObservableValue<Optional<Dimension2D>> wanted() {
        return wanted;
    }

    static String clipboardText() {
        return requireNonNullElse(Clipboard.getSystemClipboard().getString(), "");
    }

    @Override
    protected double computeMinWidth(double height) {
        return model.scaling.actualSize.get()
                ? model.screen().map(Framebuffer::width).orElse(0) / density()
                : 0;
    }

    @Override
    protected double computeMinHeight(double width) {
        return model.scaling.actualSize.get()
                ? model.screen().map(Framebuffer::height).orElse(0) / density()
                : 0;
    }

    @Override
    protected void layoutChildren() {
        model.screen().ifPresent(frame -> {
            double fitting = Math.min(getWidth() / frame.width(), getHeight() / frame.height());
            // Do not enlarge by a tiny amount, which would only blur the picture.
            boolean nearlyExact = fitting * density() >= 1 && fitting * density() < 1.05;
            double scale = model.scaling.actualSize.get() || nearlyExact ? 1 / density() : fitting;
            double width = snapPositionX(frame.width() * scale);
            double height = snapPositionY(frame.height() * scale);
            image.resizeRelocate(
                    snapPositionX((getWidth() - width) / 2), snapPositionY((getHeight() - height) / 2), width, height);
            image.setPixels((int) Math.round(width * density()), (int) Math.round(height * density()));
            shownScale.set(scale * density());
        });
    }

    private void screenChanged() {
        if (model.screen().isEmpty()) {
            shownScale.set(0);
        }
        Optional<Dimension2D> size =
                model.screen().map(frame -> new Dimension2D(frame.width() / density(), frame.height() / density()));
        if (!size.equals(wanted.get())) {
            wanted.set(size);
        }
        requestLayout();
    }

    private double density() {
        return density.getValue().doubleValue();
    }

    private void key(KeyEvent event) {
        if (event.getEventType() == KeyEvent.KEY_PRESSED) {
            model.keyboard.press(KeyEvents.keyOf(event, model.layout.get()), KeyEvents.locks());
            grab();
        } else if (event.getEventType() == KeyEvent.KEY_RELEASED) {
            model.keyboard.release(KeyEvents.keyOf(event, model.layout.get()));
        }
    }

    private void grab() {
        grabbed = grabbed
                || (isFocused() && XKeyboard.DESKTOP.map(XKeyboard::grab).orElse(false));
    }

    private void offerClipboard() {
        String text = model.hasMouse() ? clipboardText() : "";
        if (text.isEmpty() && model.sharing.hasAgent()) {
            ClipboardPictures.read().ifPresent(model::offerClipboard);
        } else {
            model.offerClipboard(text);
        }
    }

    private void focusChanged(boolean focused) {
        if (focused) {
            setAccessibleHelp(Messages.get("console.captured", model.settings.releaseKeysName()));
            // Reading the clipboard runs a nested event loop, which must not happen in the middle of a focus change.
            Platform.runLater(this::offerClipboard);
            return;
        }
        model.keyboard.releaseAll();
        if (grabbed) {
            grabbed = false;
            XKeyboard.DESKTOP.ifPresent(XKeyboard::ungrab);
        }
    }
}
