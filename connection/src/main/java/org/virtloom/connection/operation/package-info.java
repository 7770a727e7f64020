/** Operations on hosts, with their checks, undo steps and outcomes. They need no window. */
package org.virtloom.connection.operation;
