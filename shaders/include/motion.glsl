// How the parts of a body move. The numbers follow MOTIONS in meshes/mesh.py, and a mesh compiles only its own.
struct Pose { float phase; float effort; float sway; };

vec2 turn(vec2 v, float angle) {
    float c = cos(angle), s = sin(angle);
    return vec2(c * v.x - s * v.y, s * v.x + c * v.y);
}

void animate(inout vec3 point, inout vec3 normal, inout float alpha, int motion, vec3 pivot, float amount, Pose pose) {
    float beat = TAU * pose.phase;
    float side = pivot.x < 0.0 ? -1.0 : 1.0;
    vec3 arm = point - pivot;
#ifdef HAS_WING
    if (motion == 1) {  // one ghost of an insect's wing, at `amount` through the stroke; they fold as one
        float stroke = amount * 0.9 + 0.1 * sin(beat * 3.0 + amount * 2.0);
        float back = side * radians(mix(84.0, 14.0 + 36.0 * stroke, pose.effort));
        float lift = side * radians(mix(3.0, 24.0 + 26.0 * stroke, pose.effort));
        float feather = pose.effort * (0.25 - 0.45 * amount);
        arm.zy = turn(arm.zy, -feather);  normal.zy = turn(normal.zy, -feather);
        arm.xy = turn(arm.xy, lift);      normal.xy = turn(normal.xy, lift);
        arm.xz = turn(arm.xz, back);      normal.xz = turn(normal.xz, back);
        bool spare_ghost = pose.effort < 0.05 && amount < 0.5 && amount != 0.0;  // folded, it would hide in another
        point = spare_ghost ? pivot : pivot + arm;
        alpha *= mix(0.72, 0.62, pose.effort);
    }
#endif
#ifdef HAS_FAN
    if (motion == 2) {
        point = pivot + arm * step(0.15, pose.effort);
        alpha *= pose.effort * pose.effort * (0.85 + 0.15 * sin(beat * 2.0));
    }
#endif
#ifdef HAS_ABDOMEN
    if (motion == 3) {
        float droop = -0.2 * pose.effort + 0.3 * abs(pose.sway) + 0.03 * sin(beat);
        arm.zy = turn(arm.zy, droop);             normal.zy = turn(normal.zy, droop);
        arm.zx = turn(arm.zx, 0.7 * pose.sway);   normal.zx = turn(normal.zx, 0.7 * pose.sway);
        point = pivot + arm;
    }
#endif
#ifdef HAS_LEG
    if (motion == 4) {  // steps on the ground, and trails behind in flight
        arm.xz = turn(arm.xz, side * (0.3 * sin(beat + TAU * amount) * (1.0 - pose.effort) + 0.55 * pose.effort));
        point = pivot + arm + pose.effort * abs(arm.x) * vec3(-0.45 * side, -0.25, 0.25);
    }
#endif
#if defined(HAS_SWIM) || defined(HAS_FLUKE)
    if (motion == 5 || motion == 6) {  // a wave runs down the body and grows toward the tail
        float along = point.z + 0.5;
        float reach = amount * pose.effort * (0.012 + 0.1 * along * along);
        float wave = 5.0 * along - beat;
        vec3 across = motion == 5 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
        point += across * reach * sin(wave);
        normal.z -= dot(normal, across) * 5.0 * reach * cos(wave);
    }
#endif
#ifdef HAS_FLAP
    if (motion == 7) {  // the tip lags behind the shoulders, which are at `pivot` and its mirror image
        vec2 shoulder = vec2(sign(point.x) * pivot.x, pivot.y);
        float along = abs(point.x) - pivot.x;
        float bend = sign(point.x) * smoothstep(0.0, 1.0, along / max(pivot.x, 1e-6)) * (1.0 - amount);  // at 1 it is held
        float lift = bend * (0.12 + 0.8 * pose.effort * sin(beat - 0.9 * along));
        point.xy = shoulder + turn(point.xy - shoulder, lift);
        normal.xy = turn(normal.xy, lift);
    }
#endif
#ifdef HAS_SLIDE
    if (motion == 8) point.x += amount * pose.sway;
#endif
#ifdef HAS_STRIDE
    if (motion == 9) {
        arm.zy = turn(arm.zy, side * amount * pose.effort * sin(beat));
        point = pivot + arm;
    }
#endif
}
