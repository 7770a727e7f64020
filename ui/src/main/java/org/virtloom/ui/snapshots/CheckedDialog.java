package org.virtloom.ui.snapshots;

import java.util.Map;
import java.util.Optional;
import javafx.scene.layout.Region;
import org.virtloom.ui.common.Field;
import org.virtloom.ui.widgets.ChecklistView;
import org.virtloom.ui.widgets.Dialogs;
import org.virtloom.ui.widgets.FormDialog;

/** Shows a {@link CheckedForm}. */
public final class CheckedDialog {
    private CheckedDialog() {}

    public static void show(Dialogs dialogs, CheckedForm model) {
        Map<Field, Region> special = Map.of(model.checksField, new ChecklistView(model.checklist));
        FormDialog.show(dialogs, model.form, field -> Optional.ofNullable(special.get(field)));
    }
}
