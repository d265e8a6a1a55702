// The types that the front end is checked against: the libraries' globals, and the records of dev.tazza.console.

// Its declarations make the global that its script does.
import 'uplot';

declare global {
    const d3: typeof import('d3-hierarchy');

    namespace Api {
        interface Routes {
            'GET session': Session;
            'POST session': { token: string };
            'DELETE session': object;
            'GET overview': Reading;
            'POST hotkeys': object;
            'GET analysis': Analysis;
            'POST analysis': object;
            'DELETE analysis': object;
            'GET keys': { keys: KeyRow[]; cursor: string; share: number };
            'GET key': KeyPage;
        }

        /** What a view is given. The signal fires when it is left. */
        interface View {
            root: HTMLElement;
            session: Session;
            db: number;
            parameters: URLSearchParams;
            signal: AbortSignal;
            fail: (error: unknown) => void;
        }

        /** The link to the same key with its window at a position. */
        type Locator = (position?: string) => string;

        type Text = { text: string; length: number; cut: boolean };
        type Session = { user: string; types: string[]; databases: { index: number; keys?: number }[] };

        type Info = Record<string, string>;
        type Latencies = { calls: number; nanos: number; buckets: { belowNanos: number; calls: number }[] };
        type SlowCommand = {
            id: number;
            unixSeconds: number;
            micros: number;
            words: Text[];
            more: boolean;
            client: string;
        };
        type Ranking = {
            watchingMillis: number;
            watched: boolean;
            measure: string;
            keys: { key: Text; share: number }[];
        };
        type Shard = { address: string; myself: boolean; failing: boolean; ranges: number[] };
        type Reading = {
            info?: Info;
            latencies?: Latencies;
            shards?: Shard[];
            slowLog?: SlowCommand[];
            hotKeys?: Ranking;
        };

        type Share = { type: string; encoding: string; keys: number; bytes: number };
        type Prefix = {
            name: string;
            keys: number;
            bytes: number;
            expiring: number;
            kinds: Share[];
            children: Prefix[];
        };
        interface Finding {
            cause:
                'ONE_LONG_ENTRY' | 'LONG_ENTRIES' | 'FEW_TOO_MANY' | 'SHRUNK' | 'SPARE_ROOM' | 'UNCOMPRESSED' | 'IDLE';
            type: string;
            setting: string;
            example: Text;
            keys: number;
            bytes: number;
            savingBytes: number;
            needed: number;
        }
        type Report = { root: Prefix; nameBytes: number; largest: KeyRow[]; findings: Finding[] };
        type Analysis = {
            state: string;
            progress: number;
            keys: number;
            ageMillis: number;
            tookMillis: number;
            report?: Report;
        };

        type Storage = { encoding: string; bytes: number; ttlMillis: number; idleSeconds: number };
        type KeyRow = { key: Text; type: string; storage?: Storage };
        interface Contents {
            size: string;
            form: 'rows' | 'text' | 'hex';
            columns: string[];
            rows: Text[][];
            positionName: string;
            position: string;
            previous?: string;
            next?: string;
        }
        type Threshold = { setting: string; value?: string; now?: number; limit?: number; unit: string };
        type Outlook = { summary: string; thresholds: Threshold[] };
        type KeyPage = { row: KeyRow; contents?: Contents; drawings: Drawing[]; outlook?: Outlook; withheld?: string };

        type Span = {
            role: string;
            name: string;
            offset: number;
            length: number;
            lead: string;
            body: string;
            trail: string;
            reading: Text;
        };
        type Bytes = { length: number; parts: Span[] };
        type Bucket = { home: number; key?: Text };
        type Dict = {
            size: number;
            migrated: number;
            tables: { homes: number; firstHome: number; buckets: Bucket[] }[];
        };
        type Link = { form: string; title: string; lines: string[]; fill: number; position?: string };
        type Chain = { linked: boolean; moreBefore: boolean; moreAfter: boolean; links: Link[] };
        type Tower = { rank: number; size: number; spans: number[]; member: Text; score: string };
        type SkipList = { size: number; levels: number; towers: Tower[] };
        type Branch = {
            edge: string;
            title: string;
            detail: string;
            position?: string;
            current: boolean;
            hidden: number;
            children: Branch[];
        };
        type Tree = { root: Branch };
        type Registers = { estimate: number; ranks: string };
        type Bitmap = { firstBit: number; bytes: string };
        type Geo = { places: { member: Text; score: number }[] };
        type Grid = { columns: string[]; rows: Text[][] };
        type Figures = {
            Bytes: Bytes;
            Dict: Dict;
            Chain: Chain;
            SkipList: SkipList;
            Tree: Tree;
            Registers: Registers;
            Bitmap: Bitmap;
            Geo: Geo;
            Grid: Grid;
        };
        type Drawing = {
            [K in keyof Figures]: { kind: K; title: string; note: string; figure: Figures[K] };
        }[keyof Figures];
    }
}
