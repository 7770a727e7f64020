package org.virtloom.ui.kit;

import java.nio.file.Path;
import java.util.function.Consumer;

/** How a view model asks the user. */
public interface Prompts {
    /** {@code button} names the action, such as "Force off". */
    record Question(String title, String consequence, String button) {}

    void confirm(Question question, Runnable ifConfirmed);

    /** Shows a form until it has been submitted with success, or is cancelled. */
    void fill(FormViewModel form);

    /** Asks for a file of this computer that exists. */
    void chooseFile(String title, Consumer<Path> chosen);

    /** Asks for a folder of this computer. */
    void chooseFolder(String title, Consumer<Path> chosen);

    /** Asks where on this computer to put a new file. */
    void chooseNewFile(String title, String name, Consumer<Path> chosen);
}
