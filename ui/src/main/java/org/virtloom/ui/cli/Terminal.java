package org.virtloom.ui.cli;

import java.io.PrintWriter;

/**
 * Where the command line prints.
 *
 * @param interactive whether someone is there to answer ssh's questions
 */
public record Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
    void complain(String message) {
        err.println("virtloom: " + message);
    }
}
