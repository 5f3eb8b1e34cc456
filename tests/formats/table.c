/* Tables: each solver's names, and the ways in which people save them. */
#include "tests/formats/support/load.h"

FORMATS_SUITE(table);

static void expect_both(const char *header, char delimiter, const char *order, double shear) {
    load(sample_table(header, delimiter, order, shear), "");
    expect_sample(FTG_STRESS);
    expect_sample(FTG_STRAIN);
    expect_ids("11 12 13 14");
    expect_time("0.5 1 1.5");
    expect_reply("components/strain/shear_strain", shear == 2 ? "\"engineering\"" : "\"tensor\"");
}

Test(table, columns_go_by_name) {
    expect_both("ID,Time,Syz,sxx,s_zz,SXY,sigma_yy,tau_zx,eyz,exx,ezz,exy,eyy,exz", ',', "502314",
                1);
    expect_note("shear_strain=engineering");
    expect_both("NOEUD INST SIXX SIYY SIZZ SIXY SIXZ SIYZ EPXX EPYY EPZZ EPXY EPXZ EPYZ", ' ',
                "012345", 1);
    expect_both("Node Label  Step Time  S.S11  S.S22  S.S33  S.S12  S.S13  S.S23  "
                "E.E11  E.E22  E.E33  E.E12  E.E13  E.E23",
                ' ', "012345", 2);
    expect_both("Node|t|S11|S22|S33|S12|S13|S23|LE11|LE22|LE33|LE12|LE13|LE23", '|', "012345", 2);
    expect_both(
        "NODE\tTIME\tSX\tSY\tSZ\tSXY\tSYZ\tSXZ\tEPTOX\tEPTOY\tEPTOZ\tEPTOXY\tEPTOYZ\tEPTOXZ", '\t',
        "012354", 2);
    expect_both("node time [s] sxx [MPa] syy (MPa) szz sxy sxz syz exx eyy ezz gxy gxz gyz", ' ',
                "012345", 2);
    expect_reply("units", "{\"stress\":\"MPa\",\"time\":\"s\"}");
}

Test(table, options_map_other_names) {
    bytes file = sample_table("Punkt,Dauer,a,b,c,d,e,f,g,h,i,j,k,l", ',', "012345", 2);
    const char *query = "id=punkt&time=Dauer&stress=a,b,c,d,e,f&strain=g,h,i,j,k,l";
    refuse(file, query, "shear_strain", 1, "not clear");
    load(file, printed("%s&shear_strain=engineering", query).data);
    expect_sample(FTG_STRESS);
    expect_sample(FTG_STRAIN);
    load(file, "id=punkt&time=Dauer&stress=b");
    expect_values(FTG_STRESS, 1, "210.5 -211.5 212.5");
    refuse(file, "id=Punt", "id", 0, "Did you mean \"Punkt\"");
    refuse(file, "stress=a,b", "stress", 0, "or six");
}

Test(table, missing_components_are_zero_only_where_that_is_plain) {
    load(text("time,sxy,sxx,syy,mises\n0,3,1,2,9\n"), "");
    expect_values(FTG_STRESS, 0, "1 2 0 3 0 0");
    expect_reply("components/stress/zz", "null");
    expect_reply("ignored", "[\"mises\"]");
    load(text("sxx,sxy\n1,2\n"), "");
    expect_values(FTG_STRESS, 0, "1 0 0 2 0 0");
    refuse(text("sxx,syy,szz,sxy,sxz,sxyz\n1,2,3,4,5,6\n"), "", "stress", 1,
           "stress=sxx,syy,szz,sxy,sxz,?");
    refuse(text("sxx,syy,sxy,exx,eyy,exy\n1,2,3,4,5,6\n"), "", "strain", 1, "component zz");
    refuse(text("sxx,S11\n1,2\n"), "", "ignore", 1, "mean the same");
    refuse(text("sxx [MPa],sxy [Pa]\n1,2\n"), "", "", 1, "one unit");
    refuse(text("Nr,sxx,syy,sxy\n1,2,3,4\n"), "", "id", 1, "id=Nr");
    refuse(text("node,mises\n1,2\n"), "", "stress", 1, "no column is known");
}

Test(table, shear_stresses_may_be_called_t) {
    load(text("time,sx,sy,sz,txy,tyz,Tzx\n0,1,2,3,4,6,5\n"), "");
    expect_values(FTG_STRESS, 0, "1 2 3 4 5 6");
    load(text("time,sx,sy,t_xy\n0,1,2,3\n"), "");
    expect_values(FTG_STRESS, 0, "1 2 0 3 0 0");
    refuse(text("time,sxx,syy,sxy,txz,tyz\n0,0,0,0,300,0\n"), "", "stress", 1,
           "stress=sxx,syy,0,sxy,txz,tyz");
    load(text("time,T12,T13\n0,1,2\n"), "");
    expect_channel(1, "T13", "2");
}

Test(table, a_column_like_a_missing_component_is_not_passed_over) {
    static const char *const names[] = {"Qxz", "t13", "syz_top", "q_z_x", "normal z", "shear 2"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        bytes file = printed("time,sxx,syy,sxy,%s\n0,1,2,3,4\n", names[i]);
        refuse(file, "", "stress", 1, printed("unless %s is", names[i]).data);
        refuse(file, "", "stress", 1, "stress=sxx,syy,?,sxy,?,?");
        load(file, printed("ignore=%s", names[i]).data);
    }
    refuse(text("time,sigma,tau\n0,1,2\n"), "", "stress", 1, "xy, unless tau is");
    refuse(text("time,sigma,txy\n0,1,2\n"), "", "stress", 1, "xx, unless sigma is");
    refuse(text("time,sx,sy,other\n0,1,2,3\n"), "", "stress", 1, "stress=sx,sy,?,?,?,?");
    load(text("node,z,uz,nozzle,CH113,tau_max,sxx,syy,sxy\n1,0,0,0,0,0,1,2,3\n"), "");
    expect_values(FTG_STRESS, 0, "1 2 0 3 0 0");
}

Test(table, strains_are_known_by_name_or_unit) {
    static const char *const columns[][2] = {
        {"SG1 [mm/mm]", "0.5"}, {"a [in/in]", "0.5"},  {"SG1 [m/m]", "0.5"},
        {"eps", "0.5"},         {"EPS [-]", "0.5"},    {"eps_1", "0.5"},
        {"SG1", "0.5"},         {"strain %", "50"},    {"Strain in %", "50"},
        {"exx_pct", "50"},      {"a (mm / m)", "500"}, {"microstrain", "5e5"},
        {"a_µε", "5e5"},        {"a [µin/in]", "5e5"}, {"a\ns,microstrain", "5e5"}};
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        load(printed("time,%s\n0,%s\n1,0\n", columns[i][0], columns[i][1]), "");
        expect_reply("fields", "[\"strain\"]");
        expect_values(FTG_STRAIN, 0, "0.5 0");
    }
    load(text("time strain %\n0 50\n"), "");
    expect_values(FTG_STRAIN, 0, "0.5");
    load(text("time,a,b\ns,microstrain,microstrain\n0,1,2\n"), "");
    expect_channel(1, "b", "2");
    load(text("time,strain [mV/V]\n0,1\n"), "");
    expect_note("not a known unit");
    load(text("time,restraint\n0,1\n"), "");
    expect_reply("fields", "[\"stress\"]");
}

Test(table, a_stated_stress_unit_is_stored) {
    static const char *const headers[][2] = {{"sxx [N/mm²],sxy [mpa]", "MPa"},
                                             {"time,sxx_ksi", "ksi"},
                                             {"time,strain gauge (N/m^2)", "Pa"},
                                             {"node,sxx [GPa/kN]", "GPa"},
                                             {"time,force [kN]", ""}};
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        load(printed("%s\n1,2\n", headers[i][0]), "");
        cr_expect_str_eq(last.shape->stress_unit, headers[i][1]);
    }
    refuse(text("a [MPa],b [psi]\n1,2\n"), "as=stress", "", 0, "one unit");
}

Test(table, steps_keep_their_own_names) {
    load(text("node,load case,sxx\n1,4,300\n1,2,1\n1,3,20\n"), "");
    expect_reply("step_names", "[\"2\",\"3\",\"4\"]");
    expect_note("does not count 1, 2, 3");
    load(text("node,case,sxx\n1,twist,1\n1,pull,2\n"), "");
    expect_reply("step_names", "[\"twist\",\"pull\"]");
    expect_note("place in step_names");
    load(text("step,frame,sxx\n2,1,1\n1,10,2\n"), "");
    expect_reply("step_names", "[\"1/10\",\"2/1\"]");
    load(text("step,sxx\n1,1\n2,2\n"), "");
    expect_reply("step_names", "[\"1\",\"2\"]");
    cr_expect_eq(json_array_size(json_object_get(last.reply, "notes")), 0);
}

Test(table, however_it_is_saved) {
    static const char *const files[] = {
        "time,stress\r\n0,1.5\r\n1,-2000.25\r\n",
        "time,stress\r0,1.5\r1,-2000.25",
        "\xEF\xBB\xBF\"time\",\"stress\"\n\"0\",\"1.5\"\n\"1\",\"-2,000.25\"\n",
        "sep=;\nRun 7;;\n;;\nTime;Stress;\ns;MPa;\n0;1,5;\n;;\n1;-2.000,25;\n",
        "time,stress\n0,\"1,5\"\n1,\"-2000,25\"\n",
        "Operator,Ann\nRate,1000\ntime , stress\n0 , +1.5D0\n# pause\n\n1 , -2.00025d+03\n",
        "# time stress\n0.0e+00 1.5e+00\n1.0e+00-2.00025e+03\n",
        "time\tstress\n1\t\u22122\u00A0000,25\n0\t1,5\n",
        ",time,\"stress\n[MPa]\",note\n0,0,1.5,\"two\nlines, \"\"quoted\"\"\"\n1,1,-2000.25,\n",
        "time,stress,note\n0,1.5\n1,-2000.25\nTotal,-1998.75\n",
        " time  stress\n [s]   [MPa]\n------------\n 0     1.5\n 1    -2000.25\nEnd of the data\n",
    };
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        load(text(files[i]), "");
        expect_values(FTG_STRESS, 0, "1.5 -2000.25");
        expect_time("0 1");
    }
    expect_reply("skipped_lines", "{\"count\":3,\"lines\":[2,3,6]}");
}

Test(table, encodings) {
    static const char *const encodings[] = {"UTF-8",    "UTF-16", "UTF-16LE",
                                            "UTF-16BE", "UTF-32", "CP1252"};
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        load(converted(text("id;strain [µm/m]\nÖse €;500\n"), encodings[i]), "");
        expect_ids("'Öse €'");
        expect_values(FTG_STRAIN, 0, "0.0005");
    }
    expect_note("Windows-1252");
    load(converted(text("Сила\n1\n"), "CP1251"), "encoding=windows-1251");
    expect_channel(0, "Сила", "1");
    refuse(text("a\n1\n"), "encoding=klingon", "encoding", 0, "not known");
    refuse(text("a\n1\n\xFF\n"), "encoding=utf-8", "encoding", 3, "not utf-8");
}

Test(table, ids_and_instants) {
    load(text("id,stress\n7,1\n007,2\n\"a,\"\"b\",3\n7.0,4\n007,5\n\"a,\"\"b\",6\n"), "");
    expect_ids("7 '007' 'a,\"b'");
    expect_values(FTG_STRESS, 0, "1 4");
    expect_note("No column is the time");
    load(text("node,element,step,frame,stress\n5,2,2,1,30\n5,2,1,10,20\n5,2,1,9,10\n"), "");
    expect_ids("'E2_N5'");
    expect_values(FTG_STRESS, 0, "10 20 30");
    cr_expect_not(last.shape->has_time);
    load(text("load case,id,stress\npull,1,1\ntwist,2,4\ntwist,1,2\npull,2,3\n"), "");
    expect_values(FTG_STRESS, 1, "3 4");
    bytes restarts = text("step,time,stress\n1,0.1,1\n1,0.3,2\n2,0.2,3\n");
    refuse(restarts, "", "time", 0, "different orders");
    load(restarts, "time=none");
    expect_values(FTG_STRESS, 0, "1 2 3");
}

static const char *page(int frame) {
    return printed("Frame: Increment %d\n  Node   S.S11   S.S11\n Label  @Loc 1  @Loc 2\n"
                   "---------------------\n     4     %d.     %d.\n\n"
                   " Minimum   1.   1.\n At Node   4    4\n",
                   frame, frame, -frame)
        .data;
}

Test(table, a_paged_report_with_section_points) {
    bytes report = printed("%s%s", page(1), page(2));
    refuse(report, "", "section", 2, "section=1");
    refuse(report, "section=3", "section", 0, "only 2");
    load(report, "section=2");
    expect_values(FTG_STRESS, 0, "-1 0 0 0 0 0 -2 0 0 0 0 0");
}

Test(table, channels) {
    bytes file = text("date,time,Fx [kN],S12\nMonday,1,3,4\nMonday,0,1,2\n");
    refuse(file, "", "stress", 1, "as=channels");
    load(file, "as=channels");
    expect_channel(0, "Fx", "1 3");
    expect_channel(1, "S12", "2 4");
    expect_reply("ignored", "[\"date\"]");
    load(file, "as=stress");
    expect_ids("'Fx' 'S12'");
    expect_values(FTG_STRESS, 1, "2 4");
    load(text("  +0\n +56\n\n -30\n"), "");
    expect_values(FTG_STRESS, 0, "0 56 -30");
    expect_channel(0, "value", "0 56 -30");
    expect_note("between samples");
    load(text("Load on the axle\n1,5\n2\n"), "");
    expect_channel(0, "Load on the axle", "1.5 2");
    load(text("F,T\n1,9\n2,8\n"), "");
    expect_channel(1, "T", "9 8");
    load(text("t [s],t [C],frame [kN]\n1,9,7\n2,8,6\n"), "");
    expect_channel(1, "frame", "7 6");
    expect_time("1 2");
    load(text("rig 4\n1;2\n5;6\n"), "header=2");
    expect_channel(1, "2", "6");
}

Test(table, a_doubtful_decimal_mark_is_refused) {
    refuse(text("a;b\n1;2\n1,234;5\n"), "", "decimal", 3, "\"1,234\"");
    refuse(text("a;b\n1.234;5\n"), "", "decimal", 2, "\"1.234\"");
    refuse(text("a\tb\n1.234\t987\n"), "", "decimal", 2, "\"1.234\"");
    refuse(text("a;b\n1,5;2\n3;2.5\n"), "", "decimal", 3, "different decimal marks");
    refuse(text("1,5\n2,5\n"), "", "decimal", 1, "decimal=comma");
    load(text("a;b\n1,234;5\n"), "decimal=comma");
    expect_channel(0, "a", "1.234");
    load(text("a;b\n1,234;5\n"), "decimal=point");
    expect_channel(0, "a", "1234");
    load(text("a;b\n1,234;0,5\n"), "");
    expect_channel(0, "a", "1.234");
    load(text("a b\n1.234 5.000\n"), "");
    expect_channel(0, "a", "1.234");
}

Test(table, a_bad_value_is_refused_in_any_row) {
    static const char *const values[] = {"NaN",   "-1.#IND", "inf",        "1e999", "#DIV/0!",
                                         "1.2.3", "(4.5)",   "about -3.5", "\"\""};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        const char *phrase = values[i][0] == '"' ? "gap" : "";
        refuse(printed("id,time,stress\nA,0,%s\nA,1,2\nA,2,3\n", values[i]), "", "ignore", 2,
               phrase);
        refuse(printed("a,b\n1,2\n3,4\n%s,5\n", values[i]), "", "ignore", 4, phrase);
        cr_expect_not(try_load(printed("a,b\n%s,1\n2,3\n4,5\n", values[i]), ""), "%s", values[i]);
        cr_expect_not(try_load(printed("load\n%s\n2\n3\n", values[i]), ""), "%s", values[i]);
        cr_expect_not(try_load(printed("%s\n2\n3\n", values[i]), ""), "%s", values[i]);
    }
}

Test(table, bad_rows_are_refused) {
    refuse(text("id,time,stress\n1,0,1\n1,1,2\n2,0,3\n"), "", "", 0,
           "Point 2 has no row for step 2 (time 1)");
    cr_expect_str_eq(last.error.point, "2");
    refuse(text("id,time,stress\n1,0,1\n1,0.0,2\n"), "", "id", 3, "second stress");
    refuse(text("time,a,b\n0,1,2\n0,3,4\n"), "", "time", 3, "earlier one");
    refuse(text("id,stress\n1,1\n,2\n"), "", "", 3, "has no id");
    refuse(text("a,b,c\n1,2,3\n4,5,6\n7,8"), "", "", 4, "cut off");
    refuse(text("a,b\n1,2\n3,4\n5,6,7\n8,9\n"), "", "", 4, "3 cells");
    refuse(text("a b\n1 2\nsensor fell off\n3 4\n"), "", "", 3, "not a row");
    refuse(text("a,b\n1,2\nb,a\n3,4\n"), "", "", 3, "not a row");
    refuse(text("a,b,c\n1,,3\na,b,c\n4,5,6\n7,8,9\n"), "", "header", 2, "header=3");
    refuse(text("1 2 3\n4 5 6\n"), "", "header", 1, "no line above");
    refuse(text("time,stress\n"), "", "format", 0, "no rows of numbers");
}

enum { POINTS = 37, STEPS = 53, CELLS = POINTS * STEPS };

/* Each value is its cell's number. One row may be made to repeat another's cell. */
static bytes shuffled(int stride, int spoilt) {
    FILE *out = begin_bytes();
    fputs("id,time,stress\n", out);
    for (int row = 0; row < CELLS; row++) {
        int cell = (row == spoilt ? 0 : row) * stride % CELLS;
        fprintf(out, "%d,%d,%d\n", cell / STEPS, cell % STEPS - 20, cell);
    }
    return end_bytes(out);
}

Test(table, rows_in_any_order_are_sorted_in_little_memory) {
    static const int strides[] = {1, 7, 1000, CELLS - 1};
    static const size_t sort_bytes[] = {0, 700, 4000};
    for (size_t i = 0; i < 12; i++) {
        last.request.limits.sort_bytes = sort_bytes[i % 3];
        load(shuffled(strides[i / 3], -1), "");
        size_t wrong = 0;
        for (size_t point = 0; point < POINTS; point++) {
            double values[STEPS];
            dataset_id id;
            cr_assert(dataset_read_ids(last.dataset, point, 1, &id) &&
                      dataset_read_values(last.dataset, FTG_STRESS, point, 1, NULL, 0, values));
            for (int step = 0; step < STEPS; step++)
                wrong += values[step] != id.number * STEPS + step;
        }
        cr_expect_eq(wrong, 0);
        cr_expect_not(try_load(shuffled(strides[i / 3], 1500), ""));
        cr_expect(strstr(last.error.detail, "second stress") ||
                  strstr(last.error.detail, "has no row"));
    }
}

Test(table, long_channels_keep_their_order) {
    enum { ROWS = 100000 };
    static double values[ROWS];
    FILE *out = begin_bytes();
    fputs("a,b,c\n", out);
    for (int row = 0; row < ROWS; row++)
        fprintf(out, "1,%d,2\n", row);
    load(end_bytes(out), "");
    cr_assert(last.shape->samples == ROWS && dataset_read_channel(last.dataset, 1, values));
    size_t wrong = 0;
    for (int row = 0; row < ROWS; row++)
        wrong += values[row] != row;
    cr_expect_eq(wrong, 0);
}
