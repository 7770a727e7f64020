/** Writes files on this computer so that a crash never leaves half of one. */
package org.virtloom.connection.files;
