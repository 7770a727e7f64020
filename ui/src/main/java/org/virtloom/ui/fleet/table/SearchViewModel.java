package org.virtloom.ui.fleet.table;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.search.Query;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineSearch;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.settings.Settings;
import org.virtloom.ui.settings.SettingsStore;

/** The text in the search field, and the searches that are saved. */
public final class SearchViewModel {

    private final StringProperty text = new SimpleStringProperty("");
    private final SettingsStore settings;

    SearchViewModel(SettingsStore settings) {
        this.settings = settings;
    }

    public StringProperty text() {
        return text;
    }

    Query query(List<MachineViewModel> among) {
        return MachineSearch.parse(text.get(), among);
    }

    ObservableValue<Map<String, String>> saved() {
        return settings.settings().map(Settings::searches);
    }

    Command apply(String name) {
        return Command.always(
                "saved-search", name, () -> text.set(saved().getValue().getOrDefault(name, "")));
    }

    Command save(Prompts prompts) {
        return new Command(
                "save-search",
                Messages.get("fleet.search.save"),
                text.map(typed -> typed.isBlank() ? Messages.get("fleet.search.nothing") : ""),
                () -> {
                    String query = text.get().strip();
                    Field name = new Field("name", Messages.get("fleet.search.name"), Field.Kind.TEXT, "")
                            .required()
                            .check(typed -> {
                                if (saved().getValue().containsKey(typed.strip())) {
                                    throw new InputException(Text.of("fleet.search.taken"));
                                }
                            });
                    prompts.fill(new FormViewModel(
                            Messages.get("fleet.search.saveTitle"),
                            query,
                            Messages.get("common.save"),
                            List.of(name),
                            () -> {
                                String chosen = name.text().strip();
                                settings.update(all -> all.withSearch(chosen, Optional.of(query)));
                                return completedFuture(chosen);
                            }));
                });
    }

    Command forget(String name) {
        return Command.always(
                "forget-search", name, () -> settings.update(all -> all.withSearch(name, Optional.empty())));
    }
}
