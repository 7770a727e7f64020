/** A machine's screen and serial line, and the routes to them. */
package org.virtloom.connection.console;
