/* What the files of this folder share. The folder holds only what must happen outside managed code. */
#pragma once

/* Marks the calling thread as inside the library, or as outside again. A fork waits until no other thread is inside. */
void twiddle_enter(void);
void twiddle_leave(void);

/* For a forked child, which has none of its parent's threads. */
void twiddle_forget_threads(void);
