"""Tables as people keep them. A is 85.73 dB(A): 2 h at 91 and 6 h at 79. B is 81.85: 0.5 h and 7.5 h."""

import json
from pathlib import Path

import pytest
from pytest import approx
from tables import account_for, levels_of

from noise_desk.readers.opening import open_project_or_table
from noise_desk.readers.table.account import Question

SAMPLES = Path(__file__).parents[1] / "data" / "tables"
A, B = 85.732, 81.851
HEAD, DAY = "Tätigkeit;Dauer;LAeq|", "Säge;2;91|Montage;6;79|"
RUNS = "Mitarbeiter;Datum;LAeq|Huber;02.11.2026;84|Roth;03.11.2026;85|Lang;04.11.2026;86|"
READ = {
    "total in other words": (HEAD + DAY + "Über alles;8;85,7", [A]),
    "total without a level": (HEAD + DAY + "Schicht;8;", [A]),
    "total with the arithmetic mean": (HEAD + DAY + "Tag;8;85", [A]),
    "result without a label": (HEAD + DAY + ";8;85,7", [A]),
    "result and limits without times": (
        HEAD + DAY + "|LEX,8h;;85,7|Unterer Auslösewert;;80|Oberer Auslösewert;;85",
        [A],
    ),
    "a task as long as those above": (HEAD + "Säge;2;91|Bohren;2;79|Montage;4;79", [A]),
    "tasks that sound like totals": (HEAD + "Mittelteil sägen;2;91|Gesamtmontage;6;79", [A]),
    "a task called calibration": (HEAD + "Säge;2;91|Kalibrieren;6;79", [A]),
    "mean under each task": (HEAD + "Säge;2;89|;;91|;;93|Mittel;;91,3|Montage;6;78|;;79|;;80|Mittel;;79,1", [85.999]),
    "mean that carries the time": (HEAD + "Säge;;89|;;91|;;93|Mittelwert;2;91,3|Montage;6;78|;;79|;;80", [85.999]),
    "calibration among tasks": (HEAD + "Kalibrierung vor;;94,0|" + DAY + "Kal. danach;;93,9", [A]),
    "statistics under runs": (RUNS + "Mittelwert;;85,1|Max;;86|Standardabweichung;;1,0", [85.076]),
    "mean of runs in other words": (RUNS + "Alle;;85,1", [85.076]),
    "a worker called Max": (
        "Mitarbeiter;Datum;LAeq|Huber;02.11.2026;84|Roth;03.11.2026;85|Max;04.11.2026;86",
        [85.076],
    ),
    "a third reading that is the mean": ("Mitarbeiter;LAeq|Huber;84|Roth;86|Lang;85", [85.076]),
    "invalid run": ("LAeq;Bemerkung|84;|99;ungültig, Mikrofon angestoßen|85;|86;", [85.076]),
    "column of validity": ("LAeq;gültig|84;ja|99;nein|85;ja|86;ja", [85.076]),
    "per cent in cells": (HEAD + "Säge;25 %;91|Montage;75%;79", [A]),
    "shares in the title": ("Tätigkeit;Zeitanteil [%];LAeq|Säge;25;91|Montage;75;79", [A]),
    "shares of one": ("Tätigkeit;Anteil;LAeq|Säge;0,25;91|Montage;0,75;79", [A]),
    "shares of a stated shift": ("Schichtdauer: 10 h|Tätigkeit;Anteil (%);LAeq|Säge;25;91|Montage;75;79", [86.701]),
    "shift stated under runs": (RUNS + "|Effektive Arbeitszeit:;10 h", [86.045]),
    "minutes by their sum": (HEAD + "Säge;120;91|Montage;360;79", [A]),
    "minutes in a title that means the shortest": ("Tätigkeit;Dauer min;LAeq|Säge;120;91|Montage;360;79", [A]),
    "hours and minutes under one title": (
        "Tätigkeit;Einwirkzeit;;LAeq|;Std.;Min.;|Säge;1;20;91|Säge 2;;40;91|Montage;6;0;79",
        [A],
    ),
    "on its side": (
        "Halle 3|Tätigkeit;Säge;Montage|Minuten pro Tag;120;360|LAeq 1;89;78|LAeq 2;91;79|LAeq 3;93;80",
        [85.999],
    ),
    "a matrix on its side": ("Gruppe;Säge;Montage|LAeq;91;79|Zuschnitt (h);2;6|Versand (h);0,5;7,5", [A, B]),
    "runs with badge numbers": (
        "Badge;Run time;LAeq;Cal before;Cal "
        "after|CA2231;07:41;85;114;114|CA2232;07:35;85;114;113.9|CA2231;07:02;85;114;114|CA2232;07:35;85;114;113.9",
        [85],
    ),
    "side by side": (
        "A;;;;B|Tätigkeit;Dauer;LAeq;;Tätigkeit;Dauer;LAeq|Säge;2;91;;Säge;0,5;91|Montage;6;79;;Packen;7,5;79",
        [A, B],
    ),
    "a task that is not done": (HEAD + DAY + "Schmieden;0;99", [A]),
    "a box of limits beside it": (
        "Tätigkeit;Dauer;LAeq;;Auslösewert;dB(A)|Säge;1;91;;unterer;80|Fräse;1;91;;oberer;85|Montage;6;79",
        [A],
    ),
    "a check row of shares": ("Tätigkeit;LAeq;A;B|Säge;91;25 %;6,25 %|Montage;79;75 %;93,75 %|Kontrolle;;1;1", [A, B]),
    "units in the cells alone": (
        "Maschine;Lärm;je Vorgang;wie oft am Tag|Säge;91 dB(A);4 min;30|Montage;79 dB(A);1,5 h;4",
        [A],
    ),
    "seconds a piece": ("Handgriff;Stück/Schicht;Sek. je Stück;LAeq|Säge;180;40;91|Montage;180;120;79", [A]),
    "hours and minutes in other words": ("Process;Time hrs;Time mins;LAeq|Saw;0;30;91|Fit;7;30;79", [B]),
    "least and most": ("Arbeiten;Std. mind.;Std. max.;LAeq|Säge;1;3;91|Montage;5;7;79", [A]),
    "a post and its places": ("Posten;Ort;Dauer;LAeq|A;Säge;2;91|;Montage;6;79|B;Säge;0,5;91|;Montage;7,5;79", [A, B]),
    "a word in the place of one reading": (
        "Tätigkeit;Dauer;M1;M2|Säge;2;91;Akku leer|Montage;3;79;79|Packen;3;79;79",
        [A],
    ),
    "headings with their sums": (
        "Pos.;Leistung;h pro AT;LAeq|1;A;8|1.1;Säge;2;91|1.2;Montage;6;79|2;B;8|2.1;Säge;0,5;91|2.2;Packen;7,5;79",
        [A, B],
    ),
    "totals in other words between groups": (HEAD + "A|" + DAY + "Tag;8;|B|Säge;0,5;91|Packen;7,5;79|Tag;8;", [A, B]),
    "unnamed totals between groups": (HEAD + DAY + "Tag;8;|Fräse;0,5;91|Packen;7,5;79|Tag;8;", [A, B]),
    "a short last row on its side": (";Säge;Montage;Packen|LAeq;91;79;79|A (h);2;3;3|B (h);;;8", [A, 79]),
    "a target beside each level": (
        "Tätigkeit;Dauer;Ist dB(A);Soll dB(A);Max dB(A)|Säge;2;91;85;99|Montage;6;79;85;88",
        [A],
    ),
    "statistics in other words": (
        RUNS.replace("84", "84,2").replace("86", "85,9") + "lautester Tag;;85,9|im Schnitt;;85,1",
        [85.089],
    ),
    "a result without a time, in other words": (HEAD + DAY + "macht;;85,7", [A]),
    "check tones in other words": (HEAD + "Ton;;94,0|" + DAY + "Ton danach;;93,9", [A]),
    "an end in other words": ("Tätigkeit;Beginn;Feierabend;LAeq|Säge;07:00;09:00;91|Montage;09:00;15:00;79", [A]),
    "a last reading without its date": (RUNS + "Kurz;;85,5", [85.186]),
    "a column of units": ("Tätigkeit;Dauer;in;LAeq|Säge;1;Std.;91|Fräse;60;min;91|Montage;6;h;79", [A]),
    "a range from and to": (
        "Maschine;Laufzeit von (min);Laufzeit bis (min);LAeq|Säge;60;180;91|Montage;300;420;79",
        [A],
    ),
    "tabs under a title with a comma": (
        "Halle 2, LAeq in dB|Was\tDauer\tM1\tM2|Säge\t2\t91,0\t91,0|Montage\t6\t79,0\t79,0",
        [A],
    ),
    "two pages": (
        "Blatt 1|" + HEAD + "Säge;2;91|Montage;4;79|Übertrag;6;|Blatt 2|" + HEAD + "Übertrag;6;|Packen;2;79",
        [A],
    ),
    "a time and a level for each group": (
        ";A;;B|Tätigkeit;Dauer;LAeq;Dauer;LAeq|Säge;2;91;0,5;91|Lack;;;7,5;79|Montage;6;79;;",
        [A, B],
    ),
    "runs with a peak for each day": (
        "Gruppe;Tag 1;;Tag 2|;LAeq;LCpeak;LAeq;LCpeak|A;84;120;84;121|B;78;110;78;111",
        [84, 78],
    ),
    "primes and dashes": (HEAD + "Säge;120';91,–|Montage;6h00;79,-", [A]),
    "readings by number": ("Tätigkeit;Dauer;Messung Nr. 1;Messung Nr. 2|Säge;2;91;91|Montage;6;79;79", [A]),
    "a repeated reading": ("Tätigkeit;Dauer;Pegel;Pegel Wiederholung|Säge;2;90;91,812|Montage;6;79;79", [A]),
    "loud levels at the ear": ("Gerät;Zeit;LAeq am Ohr|Säge;2;101|Montage;6;89", [A + 10]),
    "a result that sounds like a check tone": (HEAD + "Säge;2;99,5|Montage;6;87,5|LEX,8h;;94,2", [A + 8.5]),
    "a matrix with a row of units": (
        "Tätigkeit;LAeq;A;B|;dB(A);% der Schicht;% der Schicht|Säge;91;25;6,25|Montage;79;75;93,75",
        [A, B],
    ),
    "a product on a short day": (
        "Vorgang;Vorgänge/Tag;Sek. je Vorgang;Minuten gesamt;LAeq|Säge;120;30;60;94|Montage;40;270;180;82",
        [85.722],
    ),
    "samples from several days": (
        "Datum;Start;Ende;LAeq|5.10.26;07:00;09:00;84|6.10.26;09:00;11:00;85|7.10.26;11:00;13:00;86",
        [85.076],
    ),
    "samples on several workers": (
        "Träger;Start;Ende;LAeq|A;06:00;10:00;84|B;10:00;14:00;85|C;14:00;18:00;86",
        [85.076],
    ),
    "full days beside a column of tasks": (
        "workplace;task;hours;LAeq|A;Säge;2;91|;Montage;6;79|B;;8;85,7|C;;8;84|C;;8;86|C;;8;85,1|D;;8;85,1",
        [A, 85.7, 85.109, 85.1],
    ),
    "minutes alone": ("Tätigkeit;Minuten;LAeq|Säge;120;91|Montage;360;79", [A]),
    "hours and minutes": ("Tätigkeit;Stunden;Minuten;LAeq|Säge;0;30;91|Montage;7;30;79", [B]),
    "units row": ("Was;Wie lange;Pegel|;min/Tag;dB(A)|Säge;120;91|Montage;360;79", [A]),
    "time in two units": ("Tätigkeit;Zeit (min);Zeit (h);Anteil (%);LAeq|Säge;120;2;25;91|Montage;360;6;75;79", [A]),
    "time measured beside time per day": (
        "Tätigkeit;Messzeit in min;Einwirkzeit pro Tag;LAeq|Säge;5;2;91|Montage;15;6;79",
        [A],
    ),
    "count times time": ("Arbeitsgang;Zeit je Vorgang [min];Vorgänge/Schicht;LAeq|Säge;4;30;91|Montage;90;4;79", [A]),
    "count, time and product": (
        "Tätigkeit;Einzeldauer (min);Anzahl;Gesamt (min);LAeq|Säge;4;30;120;91|Montage;90;4;360;79",
        [A],
    ),
    "count in the cell": (HEAD + "Säge;8 x 15 min;91|Montage;6 h;79", [A]),
    "headcount is no factor": ("Tätigkeit;Dauer;Anzahl MA;LAeq|Säge;2;3;91|Montage;6;3;79", [A]),
    "night shift": ("Tätigkeit;von;bis;LAeq|Säge;22:00;24:00;91|Montage;0:00;06:00;79", [A]),
    "periods in one cell": (
        "Uhrzeit;Tätigkeit;LAeq|22:00 - 23:00;Säge;91|23:00–05:00;Montage;79|05:00-06:00;Säge;91",
        [A],
    ),
    "periods without tasks": ("Beginn;Ende;LAeq|07:00;09:00;91|09:00;15:00;79", [A]),
    "range in two columns": ("Tätigkeit;Dauer von;Dauer bis;LAeq|Säge;1;3;91|Montage;5;7;79", [A]),
    "other quantities": (
        "Nr.;Tätigkeit;Dauer;LAeq;LAFmax;LCeq;Hintergrund dB(A);LEX,8h "
        "Anteil|1;Säge;2;91;99;93;62;85|2;Montage;6;79;88;82;61;77,8",
        [A],
    ),
    "readings and their mean": ("Tätigkeit;Dauer;M1;M2;M3;LAeq|Säge;2;89;91;93;91,3|Montage;6;78;79;80;79,1", [85.999]),
    "mean where no readings are": (
        "Tätigkeit;Dauer;Messung 1;Messung 2;Mittelwert|Säge;2;91;91;91|Montage;6;;;79",
        [A],
    ),
    "merged header as text": ("Tätigkeit;Dauer;LAeq in dB(A);;|;h;1;2;3|Säge;2;89;91;93|Montage;6;78;79;80", [85.999]),
    "title over the titles": (
        ";;Messwerte dB(A);;|Tätigkeit;Dauer;I;II;III|Säge;2;89;91;93|Montage;6;78;79;80",
        [85.999],
    ),
    "numbered rows": (HEAD + "Säge;2;|Messung 1;;89|Messung 2;;91|Messung 3;;93|Montage;6;78 79 80", [85.999]),
    "group in an unknown word": (
        "Kolonne X;Tätigkeit;Dauer;LAeq|Nord;Säge;2;91|;Montage;6;79|Süd;Säge;0,5;91|;Montage;7,5;79",
        [A, B],
    ),
    "group by number": (
        "Gruppe;Tätigkeit;Dauer;LAeq|1;Säge;2;91|1;Montage;6;79|2;Säge;0,5;91|2;Montage;7,5;79",
        [A, B],
    ),
    "workers with days of their own": (
        "Name;Tätigkeit;Dauer;LAeq|Huber;Säge;2;91|;Montage;6;79|Roth;Säge;0,5;91|;Montage;7,5;79",
        [A, B],
    ),
    "workers who share a day": (
        "Mitarbeiter;Tätigkeit;Dauer;LAeq|Huber;Säge;2;91|Huber;Montage;6;79|Roth;Säge;2;91|Roth;Montage;6;79",
        [A],
    ),
    "stations of a group": (
        "Gruppe;Arbeitsplatz;Dauer;LAeq|A;Säge;2;91|A;Montage;6;79|B;Säge;0,5;91|B;Montage;7,5;79",
        [A, B],
    ),
    "one name in two areas": (
        "Bereich;Arbeitsplatz;Tätigkeit;Dauer;LAeq|Halle 1;Helfer;Säge;2;91|;;Montage;6;79|Halle "
        "2;Helfer;Säge;0,5;91|;;Montage;7,5;79",
        [A, B],
    ),
    "areas that one day passes through": ("Bereich;Tätigkeit;Dauer;LAeq|Halle 1;Säge;2;91|Halle 2;Montage;6;79", [A]),
    "one task on two machines": (
        "Tätigkeit;Maschine;Dauer;LAeq|Sägen;Kreissäge;1;91|Sägen;Bandsäge;1;91|Montage;;6;79",
        [A],
    ),
    "headings of the day": (HEAD + "Vormittag;;|Säge;2;91|Nachmittag;;|Montage;6;79", [A]),
    "headings over repeated headers": (
        "Messung 2026|Arbeitsplatz: A|"
        + HEAD
        + DAY
        + "Summe;8;||Arbeitsplatz: B|"
        + HEAD
        + "Säge;0,5;91|Montage;7,5;79",
        [A, B],
    ),
    "names in the header": ("A;Dauer;LAeq|" + DAY + "B;Dauer;LAeq|Säge;0,5;91|Montage;7,5;79", [A, B]),
    "blocks without names": (HEAD + DAY + "|Fräse;0,5;91|Packen;7,5;79", [A, B]),
    "headings over runs": ("Name;LAeq|Schlosserei;|Huber;84|Roth;84|Lager;|Lang;78|Kurz;78", [84, 78]),
    "runs of two groups": ("Team;Name;Laufzeit;LAeq|A;Huber;7:10;84|A;Roth;6:50;84|B;Lang;7:30;78", [84, 78]),
    "runs from and to": (
        "Träger;Start;Stop;Leq dB(A)|Huber;22:05;05:40;84|Roth;06:10;13:30;85|Lang;14:00;21:45;86",
        [85.076],
    ),
    "matrix in minutes with a total": (
        "Tätigkeit;LAeq;Zuschnitt;Versand|Säge;91;120;30|Montage;79;360;450|Lack;88;-;-|Summe;;480;480|Anzahl "
        "Personen;;3;5",
        [A, B],
    ),
    "matrix under one title": (
        "Tätigkeit;LAeq;Anteil der Schicht in %;|;;Zuschnitt;Versand|Säge;91;25;6,25|Montage;79;75;93,75",
        [A, B],
    ),
    "times in a table of their own": (
        "Tätigkeit;LAeq|Säge;91|Montage;79||Gruppe;Tätigkeit;Dauer|A;Säge;2|A;Montage;6|B;Säge;0,5|B;Montage;7,5",
        [A, B],
    ),
    "results in a table of their own": ("Gruppe;" + HEAD + "A;Säge;2;91|;Montage;6;79||Gruppe;LEX,8h|A;85,7", [A]),
    "signature under the table": (HEAD + DAY + "|Geprüft;12.03.2026;Huber", [A]),
    "footnotes of all kinds": (HEAD + "Säge;2 h 1);91²|Montage;~6;79 dB(A)*|1) geschätzt|² Herstellerangabe", [A]),
}
ASKED = {
    "levels of unknown meaning": ("Tätigkeit;Dauer;LAeq;links|Säge;2;91;93|Montage;6;79;78", "links"),
    "before and after": ("Tätigkeit;Dauer;LAeq vorher;LAeq nachher|Säge;2;96;91|Montage;6;79;79", "LAeq nachher"),
    "a week": ("Tätigkeit;Stunden pro Woche;LAeq|Säge;10;91|Montage;30;79", "Woche"),
    "a surcharge": ("Tätigkeit;Dauer;LAeq;Impulszuschlag|Säge;2;91;3|Montage;6;79;0", "Impulszuschlag"),
    "per cent or minutes": (HEAD + "Säge;25;91|Montage;75;79", "unit"),
    "times without their format": (HEAD + "Säge;0,083333;91|Montage;0,25;79", "unit"),
    "a factor without a name": ("Tätigkeit;Dauer (min);F;LAeq|Säge;15;8;91|Montage;60;6;79", "“F”"),
    "the same task twice": (HEAD + "Säge;1;91|Montage;6;79|Säge;1;91", "once"),
    "the same task with two times": (HEAD + "Säge;0,5;91|Montage;6;79|Säge;1,5;91", "differs"),
    "an unknown total that matches nothing": (HEAD + DAY + "Beurteilung;8;90", "Beurteilung"),
    "stations or workplaces": ("Arbeitsplatz;Dauer;LAeq|Säge;2;91|Montage;6;79", "stations"),
    "parts without names": ("Dauer;LAeq|2;91|6;79", "parts of a day"),
    "runs in blocks": ("Farbe;LAeq|rot;84|rot;85|blau;78|blau;79", "Farbe"),
    "calibration without a word": ("LAeq|94,0|84|85|86|93,9", "calibration"),
    "a limit without its word": (RUNS + "Vorgabe;;85", "Vorgabe"),
    "a level at the ear": ("Tätigkeit;Dauer;Pegel am Ohr|" + DAY, "Pegel am Ohr"),
    "two years": ("Tätigkeit;Dauer;LAeq 2019;LAeq 2024|Säge;2;96;91|Montage;6;82;79", "LAeq 20"),
    "two distances": ("Tätigkeit;Dauer;LAeq 1 m;LAeq 2 m|Säge;2;96;91|Montage;6;82;79", "LAeq"),
    "levels that add up to a shift": (
        "Tätigkeit;Zeit in min;LAeq;alt|" + "".join(f"T{at};96;85;8{at}|" for at in range(5)),
        "alt",
    ),
    "a factor on a short day": ("Tätigkeit;Dauer (min);F;LAeq|Säge;5;8;91|Bohren;2;6;79", "“F”"),
    "a count that happens to be a hundred": ("Runde;Dauer x;LAeq;Hunde|Füttern;2 h;91;60|Putzen;6 h;79;40", "Hunde"),
    "a portion of the row above": (HEAD + "Säge;2;91|davon Kappen;0,5;97|Montage;6;79", "davon"),
    "blocks on short days": (
        "Tätigkeit;Dauer;LAeq;gilt für|Säge;2;91;Nord|Bohren;1;79;Nord|Fräse;1;88;Süd|Packen;2;79;Süd",
        "gilt für",
    ),
    "the higher level at the ear": (
        "Tätigkeit;Dauer;am Ohr dB(A);gedämpft dB(A)|Säge;2;91;71|Montage;6;79;79",
        "am Ohr",
    ),
    "morning and afternoon": (
        "Tätigkeit;Vormittag (min);Nachmittag (min);LAeq|Säge;200;100;91|Montage;200;300;79",
        "add up",
    ),
    "two halves of the day": ("Tätigkeit;früh (h);spät (h);LAeq|Säge;1;1,5;91|Montage;3;2,5;79", "spät"),
    "people with tasks of their own": (
        "Person;Tätigkeit;Dauer;LAeq|A;Säge;1;91|A;Lager;5;70|B;Üben;3;82|B;Fräse;0,6;88",
        "Person",
    ),
    "levels under a harmless title": ("Tätigkeit;Dauer;LAeq;Pos. 2|Säge;2;91;93|Montage;6;79;78", "Pos. 2"),
    "a minute among whole days": ("Name;Laufzeit;LAeq|A;7:30;84|B;0:01;113,9|C;7:10;86", "calibration"),
    "tasks measured on several days": (
        "Tätigkeit;Datum;von;bis;LAeq|Säge;5.10.26;07:00;10:00;91|Montage;6.10.26;08:00;12:00;79",
        "several days",
    ),
    "only results": ("Name;LEX,8h|Huber;84|Roth;85", "LEX,8h"),
    "level and peak in a cell": (HEAD + "Säge;2;91/118|Montage;6;79", "91/118"),
    "a range of levels": (HEAD + "Säge;2;88-93|Montage;6;79", "88-93"),
    "a shift with a break": ("Schicht 9 h, davon 1 h Pause|" + RUNS, "working day"),
    "measured times for tasks": ("Tätigkeit;Beginn;Ende;LAeq|Säge;07:00;07:10;91|Montage;09:00;09:15;79", "25"),
    "a deep header": ("x|" * 120 + HEAD + DAY, "too deep"),
    "no header": ("Säge;2;91|Montage;6;79", "LAeq"),
}


@pytest.mark.parametrize(("name", "wanted"), json.loads((SAMPLES / "answers.json").read_text("utf-8")).items())
def test_a_sample_is_read_rightly_or_refused_by_name(name, wanted):
    if wanted["lex_8h"] is None:
        with pytest.raises(Question, match="C3 shows the error #REF!"):
            open_project_or_table(SAMPLES / name)
    else:
        assert levels_of(open_project_or_table(SAMPLES / name)[1]) == approx(wanted["lex_8h"], abs=0.001)


@pytest.mark.parametrize(("text", "levels"), READ.values(), ids=READ)
def test_a_habit_is_understood(text, levels):
    account = account_for(text)
    assert str(account.question or "") == ""
    assert levels_of(account) == approx(levels, abs=0.001)


@pytest.mark.parametrize(("text", "word"), ASKED.values(), ids=ASKED)
def test_what_is_ambiguous_is_asked(text, word):
    account = account_for(text)
    assert word in str(account.question)
    assert account.workplaces == ()


@pytest.mark.parametrize("text", [text for text, _ in ASKED.values()], ids=ASKED)
def test_each_offered_answer_settles_its_question(text):
    question = account_for(text).question
    assert all(str(account_for(text, offer).question) != str(question) for offer in question.offers)
