import { latLngBounds, type Map as LeafletMap } from 'leaflet';
import { Maximize, Minus, Plus } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import {
  cornersOf,
  joinedByKm,
  type NetworkView,
  ownCornersOf,
  type Position,
} from '@/domain/crossing/network';
import { IconButton } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Markers, type MarkersProps } from './markers';
import { useBackdrop } from './use-backdrop';
import { useLeaflet } from './use-leaflet';
import { useNetwork } from './use-network';
import type { PlacedTag } from './use-tags';
import 'leaflet/dist/leaflet.css';

/** Room at the edges for the tags that stand out from the outermost crossings. */
const PADDING: [number, number] = [90, 48];
const CLOSEST_FIT = 13;

export default function NetworkMap(props: MarkersProps): ReactNode {
  const t = useTranslate();
  const [container, setContainer] = useState<HTMLElement | null>(null);
  const view = useLeaflet(container);
  const map = view?.map;
  const places = usePlaces(props.tags);
  const network = useJoined(useNetwork(), places);
  const credits = useBackdrop(view, network);
  const showAll = useFit(
    map,
    useMemo(() => [...cornersOf(places), ...ownCornersOf(network)], [places, network]),
  );

  const { lat, lon } = props.tags.find(({ id }) => id === props.selected) ?? {};
  useEffect(() => {
    if (lat !== undefined && lon !== undefined)
      map?.panInside([lat, lon], { padding: [40, 40], animate: false });
  }, [map, lat, lon]);

  return (
    <div className="relative isolate size-full">
      <div
        ref={setContainer}
        role="group"
        aria-label={t(
          'Kort. Piletaster flytter, plus og minus zoomer',
          'Map. Arrow keys move it, plus and minus zoom',
        )}
        className="isolate size-full"
      />
      {view && <Markers {...props} view={view} places={places} network={network} />}
      {props.onSelect && (
        <div className="absolute right-3 bottom-8 grid rounded-lg border bg-surface p-0.5">
          <IconButton icon={Plus} label={t('Zoom ind', 'Zoom in')} onClick={() => map?.zoomIn()} />
          <IconButton
            icon={Minus}
            label={t('Zoom ud', 'Zoom out')}
            onClick={() => map?.zoomOut()}
          />
          <IconButton
            icon={Maximize}
            label={t('Vis alle overkørsler', 'Show all crossings')}
            onClick={showAll}
          />
        </div>
      )}
      <p
        lang="en"
        className="absolute right-0 bottom-0 rounded-tl bg-surface px-2 py-0.5 text-xs text-muted"
      >
        {credits.join(' · ')}
      </p>
    </div>
  );
}

/** The tags as they were when one last moved, so that a passing train has nothing worked out again. */
function usePlaces(tags: PlacedTag[]): PlacedTag[] {
  const [places, setPlaces] = useState(tags);
  const isSame =
    tags.length === places.length &&
    tags.every(({ id, lat, lon, line, km }, index) => {
      const was = places[index];
      return (
        id === was?.id && lat === was.lat && lon === was.lon && line === was.line && km === was.km
      );
    });
  if (!isSame) setPlaces(tags);
  return places;
}

/** Joins the crossings until there are tracks. */
function useJoined(network: NetworkView, places: PlacedTag[]): NetworkView {
  return useMemo(() => {
    const { tracks } = network;
    return tracks.items.length > 0
      ? network
      : { ...network, tracks: { ...tracks, items: joinedByKm(places) } };
  }, [network, places]);
}

/** Keeps all that is loaded in sight until the user moves the map. Returns how to get back to that. */
function useFit(map: LeafletMap | undefined, positions: Position[]): () => void {
  const bounds =
    positions.length > 0
      ? latLngBounds(positions.map(({ lat, lon }) => [lat, lon])).toBBoxString()
      : null;
  const showAll = useRef(() => {});

  useEffect(() => {
    if (!map || !bounds) return;
    const [west = 0, south = 0, east = 0, north = 0] = bounds.split(',').map(Number);
    const all = latLngBounds([south, west], [north, east]);
    let fittedZoom = 0;
    let wasMoved = false;
    const fit = (): void => {
      map.fitBounds(all, { padding: PADDING, maxZoom: CLOSEST_FIT, animate: false });
      [fittedZoom, wasMoved] = [map.getZoom(), false];
    };
    const handlers = {
      dragend: () => (wasMoved = true),
      resize: () => !wasMoved && map.getZoom() === fittedZoom && fit(),
    };
    showAll.current = fit;
    fit();
    map.on(handlers);
    return () => void map.off(handlers);
  }, [map, bounds]);

  return () => showAll.current();
}
