// SPDX-License-Identifier: GPL-2.0-only
/*
 * A claim is a read lock on one byte of the display's directory, at an offset made of the part and
 * the rank. So it works between users and sandboxes, and the kernel ends the claims of a process
 * that dies. It does so before it reports the closing of its files, which wakes the others.
 */

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "holder.h"

/* Every display has this file, and few programs write to it. */
#define NOTIFY_PATH(holder)	JOINED((holder)->display->directory.text, "blank")

/* A thread that waits for a part's file to be unlocked, as flock() cannot be polled */
static struct waiter {
	atomic_bool running;
	int file, unlocked;
} waiters[PARTS];

void holder_open(struct holder *holder, const struct display *display)
{
	holder->display = display;
	holder->directory = open(display->directory.text, O_RDONLY | O_CLOEXEC);
	holder->notify = -1;
}

void holder_close(struct holder *holder)
{
	if (holder->directory < 0)
		return;
	close(holder->directory);
	if (holder->notify >= 0)
		close(holder->notify);
	holder->directory = -1;
}

int holder_watch(const struct holder *holder, int inotify)
{
	return inotify_add_watch(inotify, NOTIFY_PATH(holder), IN_CLOSE_WRITE);
}

void holder_notify(const struct holder *holder)
{
	close(open(NOTIFY_PATH(holder), O_WRONLY | O_CLOEXEC));
}

static struct flock range(short type, int part, long long lowest, long long highest)
{
	return (struct flock) { .l_type = type, .l_start = part * (RANK_EXCLUSIVE + 1) + lowest,
				.l_len = highest - lowest + 1 };
}

static void claim(struct holder *holder, struct flock lock)
{
	if (holder->notify < 0)
		holder->notify = open(NOTIFY_PATH(holder), O_WRONLY | O_CLOEXEC);
	if (holder->notify >= 0)
		fcntl(holder->directory, F_SETLK, &lock);
}

void holder_claim(struct holder *holder, int part, long long rank, bool on)
{
	claim(holder, range(on ? F_RDLCK : F_UNLCK, part, rank, rank));
}

void holder_claim_all(struct holder *holder)
{
	claim(holder, (struct flock) { .l_type = F_RDLCK });
}

/* A process in another PID namespace has no number here, and is given as -1. */
pid_t holder_find(const struct holder *holder, int part, long long lowest, long long highest)
{
	struct flock lock = range(F_WRLCK, part, lowest, highest);

	if (fcntl(holder->directory, F_GETLK, &lock) || lock.l_type == F_UNLCK)
		return 0;
	return lock.l_pid ?: -1;
}

static void *wait_for_unlock(void *argument)
{
	struct waiter *waiter = argument;

	flock(waiter->file, LOCK_EX);
	flock(waiter->file, LOCK_UN);
	close(waiter->file);
	waiter->running = false;
	eventfd_write(waiter->unlocked, 1);
	return NULL;
}

bool holder_lock(int file, int operation, int part, int unlocked)
{
	struct waiter *waiter = &waiters[part];
	pthread_t thread;

	if (file < 0 || !flock(file, operation | LOCK_NB))
		return true;
	if (!atomic_exchange(&waiter->running, true)) {
		waiter->file = fcntl(file, F_DUPFD_CLOEXEC, 0);
		waiter->unlocked = unlocked;
		if (!pthread_create(&thread, NULL, wait_for_unlock, waiter))
			pthread_detach(thread);
	}
	return false;
}
