package org.virtloom.ui.settings;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Worker;

/** The settings in effect. A change shows at once and reaches the disk in the background. */
public final class SettingsStore implements AutoCloseable {
    private static final int FLUSH_SECONDS = 5;

    private final ObjectProperty<Settings> settings;
    private final Consumer<UnaryOperator<Settings>> persist;
    private final Worker writer = new Worker("settings");

    public SettingsStore(Settings initial, Consumer<UnaryOperator<Settings>> persist) {
        settings = new SimpleObjectProperty<>(initial);
        this.persist = persist;
    }

    public ObservableValue<Settings> settings() {
        return settings;
    }

    public ObservableValue<Preferences> preferences() {
        return settings.map(Settings::preferences);
    }

    public void update(UnaryOperator<Settings> change) {
        writer.execute(() -> persist.accept(change));
        settings.set(change.apply(settings.get()));
    }

    public void updatePreferences(UnaryOperator<Preferences> change) {
        update(current -> current.withPreferences(change));
    }

    /** How the user left something. It may come from an edited file, so the caller checks it. */
    public Optional<String> remembered(String key) {
        return Optional.ofNullable(settings.get().remembered().get(key));
    }

    public void remember(String key, String value) {
        if (!remembered(key).equals(Optional.of(value))) {
            update(current -> current.withRemembered(key, value));
        }
    }

    /** Waits for the last change to be written. */
    @Override
    public void close() {
        CompletableFuture.runAsync(() -> {}, writer)
                .completeOnTimeout(null, FLUSH_SECONDS, TimeUnit.SECONDS)
                .join();
        writer.close();
    }
}
