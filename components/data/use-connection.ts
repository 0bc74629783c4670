import { useQueryClient } from '@tanstack/react-query';
import { useEffect } from 'react';
import { io, type Socket } from 'socket.io-client';
import type { LiveEvents, LiveView } from '@/domain/api/live';
import { forgetAll, loseConnection, takeSnapshot, takeUpdate } from './live-store';
import { setServerTime, startTicking } from './server-clock';
import { SITE_KEY } from './site';

const SILENCE_MS = 5000;
const RECONNECT_MS = 1000;

/** Keeps the live store in step with the server for as long as the page is open. */
export function useConnection(): void {
  const queryClient = useQueryClient();

  useEffect(() => {
    const socket: Socket<LiveEvents> = io({
      transports: ['websocket'],
      reconnectionDelay: RECONNECT_MS / 2,
      reconnectionDelayMax: RECONNECT_MS,
      timeout: SILENCE_MS,
      forceNew: true,
    });
    let watchdog = setTimeout(startAfresh, SILENCE_MS);

    // A connection can be dead without being closed. A new one also brings a new snapshot.
    function startAfresh(): void {
      loseConnection();
      socket.disconnect().connect();
      expectNews();
    }

    // A timer set from a message, unlike an interval, is not put off for a minute in a hidden tab.
    function expectNews(): void {
      clearTimeout(watchdog);
      watchdog = setTimeout(startAfresh, SILENCE_MS);
    }

    const heard =
      <View extends LiveView>(take: (view: View) => void) =>
      (view: View) => {
        setServerTime(view.now);
        take(view);
        expectNews();
      };
    const checkSignIn = (): void => void queryClient.invalidateQueries({ queryKey: SITE_KEY });

    socket.on('snapshot', heard(takeSnapshot));
    socket.on('snapshot', () => void queryClient.invalidateQueries());
    socket.on('update', heard(takeUpdate));
    socket.on('disconnect', (reason) => {
      if (reason !== 'io server disconnect') return loseConnection();
      // Its session has ended. After a handover the browser has the successor's, and is let in again.
      checkSignIn();
      socket.connect();
    });
    socket.on('connect_error', ({ message }) => {
      if (message === 'not-signed-in') checkSignIn();
    });

    const stopTicking = startTicking();
    return () => {
      clearTimeout(watchdog);
      stopTicking();
      socket.removeAllListeners().disconnect();
      forgetAll();
    };
  }, [queryClient]);
}
