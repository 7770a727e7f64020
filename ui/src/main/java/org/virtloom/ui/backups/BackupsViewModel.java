package org.virtloom.ui.backups;

import javafx.beans.value.ObservableValue;
import org.virtloom.ui.common.Prompts;
import org.virtloom.ui.editing.Editor;
import org.virtloom.ui.jobs.DomainJobsViewModel;

/** A machine's backups. */
public final class BackupsViewModel {
    public BackupsViewModel(
            Editor editor, DomainJobsViewModel domainJobs, Prompts prompts, ObservableValue<Boolean> showing) {}
}
