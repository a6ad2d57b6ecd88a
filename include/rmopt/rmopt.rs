// The C API of rmopt, for a crate to include!. The headers beside this file are its reference.
// Generated from the C headers by capi/bindings/generate.py; do not edit.

#[allow(dead_code, non_camel_case_types, unexpected_cfgs)]
pub mod rmopt {
    use std::marker::{PhantomData, PhantomPinned};
    use std::os::raw::{c_char, c_void};

    pub type rmopt_status = i32;

    pub const RMOPT_OK: i32 = 0;
    pub const RMOPT_INVALID_ARGUMENT: i32 = 1;
    pub const RMOPT_UNKNOWN_NAME: i32 = 2;
    pub const RMOPT_UNSUPPORTED: i32 = 3;
    pub const RMOPT_INVALID_STATE: i32 = 4;
    pub const RMOPT_NOT_ON_MANIFOLD: i32 = 5;
    pub const RMOPT_CALLBACK_FAILED: i32 = 6;
    pub const RMOPT_NUMERICAL_FAILURE: i32 = 7;
    pub const RMOPT_OUT_OF_MEMORY: i32 = 8;
    pub const RMOPT_INTERNAL_ERROR: i32 = 9;
    pub const RMOPT_CONTINUE: i32 = 0;
    pub const RMOPT_UNDEFINED: i32 = 1;
    pub const RMOPT_STOP: i32 = 2;
    pub const RMOPT_WHOLE_POINT: i32 = -1;
    pub const RMOPT_OPTION_REAL: i32 = 0;
    pub const RMOPT_OPTION_INT: i32 = 1;
    pub const RMOPT_OPTION_STRING: i32 = 2;
    pub const RMOPT_MANIFOLD_COMPLEX: i32 = 1;
    pub const RMOPT_MANIFOLD_QUOTIENT: i32 = 2;
    pub const RMOPT_MANIFOLD_COMPACT: i32 = 4;
    pub const RMOPT_MANIFOLD_SECOND_ORDER: i32 = 8;
    pub const RMOPT_MANIFOLD_ORTHONORMAL_COLUMNS: i32 = 16;
    pub const RMOPT_FACTOR_EUCLIDEAN: i32 = 0;
    pub const RMOPT_FACTOR_STIEFEL: i32 = -1;
    pub const RMOPT_FACTOR_NONNEGATIVE: i32 = -3;
    pub const RMOPT_RUNNING: i32 = 0;
    pub const RMOPT_CONVERGED: i32 = 1;
    pub const RMOPT_MAX_ITERATIONS: i32 = 2;
    pub const RMOPT_MAX_EVALUATIONS: i32 = 3;
    pub const RMOPT_MAX_SECONDS: i32 = 4;
    pub const RMOPT_STALLED: i32 = 5;
    pub const RMOPT_SMALL_CHANGE: i32 = 6;
    pub const RMOPT_USER_STOP: i32 = 7;
    pub const RMOPT_FAILED: i32 = 8;
    pub const RMOPT_UNBOUNDED: i32 = 9;
    pub const RMOPT_INFEASIBLE: i32 = 10;

    #[repr(C)]
    struct Opaque([u8; 0], PhantomData<(*mut u8, PhantomPinned)>);

    #[repr(C)]
    pub struct rmopt_constraint(Opaque);
    #[repr(C)]
    pub struct rmopt_manifold(Opaque);
    #[repr(C)]
    pub struct rmopt_map(Opaque);
    #[repr(C)]
    pub struct rmopt_mirror_map(Opaque);
    #[repr(C)]
    pub struct rmopt_operator(Opaque);
    #[repr(C)]
    pub struct rmopt_problem(Opaque);
    #[repr(C)]
    pub struct rmopt_reference(Opaque);
    #[repr(C)]
    pub struct rmopt_solver(Opaque);
    #[repr(C)]
    pub struct rmopt_term(Opaque);

    pub type rmopt_release_fn = Option<unsafe extern "C" fn(user: *mut c_void)>;
    pub type rmopt_block_update_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        lambda: f64,
        updated: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_linear_surrogate_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        r: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_schedule_fn = Option<unsafe extern "C" fn(sweep: i64, lambda: *mut f64, user: *mut c_void) -> i32>;
    pub type rmopt_violation_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        violation: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_projection_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        nearest: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_oracle_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        gradient: *const f64,
        y: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_geometry_fn = Option<unsafe extern "C" fn(
        inputs: *const *const f64,
        output: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_allreduce_fn = Option<unsafe extern "C" fn(values: *mut f64, count: i64, user: *mut c_void) -> i32>;
    pub type rmopt_map_fn = Option<unsafe extern "C" fn(x: *const f64, values: *mut f64, user: *mut c_void) -> i32>;
    pub type rmopt_jacobian_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        entries: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_jacobian_product_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        input: *const f64,
        output: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_to_dual_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        tangent: *const f64,
        dual_point: *mut f64,
        dual_tangent: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_to_primal_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        dual_point: *const f64,
        dual_step: *const f64,
        y: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_operator_fn = Option<unsafe extern "C" fn(
        input: *const f64,
        output: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_objective_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        cost: *mut f64,
        gradient: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_hessian_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        direction: *const f64,
        product: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_preconditioner_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        tangent: *const f64,
        result: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_batch_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        samples: *const i64,
        count: i64,
        cost: *mut f64,
        gradient: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_reference_fn = Option<unsafe extern "C" fn(
        x: *const f64,
        size: i64,
        value: *mut f64,
        gradient: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_reference_inverse_fn = Option<unsafe extern "C" fn(
        dual: *const f64,
        size: i64,
        x: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_progress_fn = Option<unsafe extern "C" fn(solver: *const rmopt_solver, user: *mut c_void) -> i32>;
    pub type rmopt_log_fn = Option<unsafe extern "C" fn(line: *const c_char, user: *mut c_void)>;
    pub type rmopt_term_value_fn = Option<unsafe extern "C" fn(
        y: *const f64,
        size: i64,
        value: *mut f64,
        user: *mut c_void,
    ) -> i32>;
    pub type rmopt_term_prox_fn = Option<unsafe extern "C" fn(
        y: *const f64,
        size: i64,
        step: f64,
        result: *mut f64,
        user: *mut c_void,
    ) -> i32>;

    // Edition 2024 needs `unsafe extern`, which older compilers refuse. Give those --cfg rmopt_before_rust_1_82.
    macro_rules! functions {
        ($($declarations:tt)*) => {
            #[cfg(not(rmopt_before_rust_1_82))]
            #[link(name = "rmopt")]
            unsafe extern "C" { $($declarations)* }

            #[cfg(rmopt_before_rust_1_82)]
            #[link(name = "rmopt")]
            extern "C" { $($declarations)* }
        };
    }

    functions! {
        pub fn rmopt_version() -> *const c_char;
        pub fn rmopt_last_error() -> *const c_char;
        pub fn rmopt_status_name(status: i32) -> *const c_char;
        pub fn rmopt_kernel_set() -> *const c_char;
        pub fn rmopt_problem_set_block_objective(
            problem: *mut rmopt_problem,
            block: i64,
            objective: rmopt_objective_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_block_surrogate(
            problem: *mut rmopt_problem,
            block: i64,
            name: *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_block_linear_surrogate(
            problem: *mut rmopt_problem,
            block: i64,
            surrogate: rmopt_linear_surrogate_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_block_update(
            problem: *mut rmopt_problem,
            block: i64,
            update: rmopt_block_update_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_block_lambda(
            problem: *mut rmopt_problem,
            block: i64,
            lambda: f64,
            decay: f64,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_block_schedule(
            problem: *mut rmopt_problem,
            block: i64,
            schedule: rmopt_schedule_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_algorithm_count(count: *mut i64) -> rmopt_status;
        pub fn rmopt_algorithm_at(index: i64, name: *mut *const c_char, help: *mut *const c_char) -> rmopt_status;
        pub fn rmopt_option_count(algorithm: *const c_char, count: *mut i64) -> rmopt_status;
        pub fn rmopt_option_at(
            algorithm: *const c_char,
            index: i64,
            name: *mut *const c_char,
            type_: *mut i32,
            default_value: *mut *const c_char,
            range: *mut *const c_char,
            help: *mut *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_statistic_count(algorithm: *const c_char, count: *mut i64) -> rmopt_status;
        pub fn rmopt_statistic_at(
            algorithm: *const c_char,
            index: i64,
            name: *mut *const c_char,
            help: *mut *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_constraint_ball(
            center: *const f64,
            size: i64,
            radius: f64,
            out: *mut *mut rmopt_constraint,
        ) -> rmopt_status;
        pub fn rmopt_constraint_box(
            lower: *const f64,
            upper: *const f64,
            size: i64,
            out: *mut *mut rmopt_constraint,
        ) -> rmopt_status;
        pub fn rmopt_constraint_simplex(total: f64, out: *mut *mut rmopt_constraint) -> rmopt_status;
        pub fn rmopt_constraint_l1_ball(radius: f64, out: *mut *mut rmopt_constraint) -> rmopt_status;
        pub fn rmopt_constraint_custom(
            violation: rmopt_violation_fn,
            projection: rmopt_projection_fn,
            oracle: rmopt_oracle_fn,
            user: *mut c_void,
            out: *mut *mut rmopt_constraint,
        ) -> rmopt_status;
        pub fn rmopt_constraint_destroy(constraint: *mut rmopt_constraint);
        pub fn rmopt_constraint_keep_alive(
            constraint: *const rmopt_constraint,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_constraint_violation(
            constraint: *const rmopt_constraint,
            manifold: *const rmopt_manifold,
            x: *const f64,
            size: i64,
            violation: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_constraint_project(
            constraint: *const rmopt_constraint,
            manifold: *const rmopt_manifold,
            x: *const f64,
            size: i64,
            nearest: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_constraint_linear_oracle(
            constraint: *const rmopt_constraint,
            manifold: *const rmopt_manifold,
            x: *const f64,
            gradient: *const f64,
            size: i64,
            y: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_oracle(
            problem: *mut rmopt_problem,
            block: i64,
            oracle: rmopt_oracle_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_differences(problem: *mut rmopt_problem, differences: i32) -> rmopt_status;
        pub fn rmopt_problem_least_eigenvalue(
            problem: *const rmopt_problem,
            x: *const f64,
            size: i64,
            seed: i64,
            eigenvalue: *mut f64,
            direction: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_term_distance(
            manifold: *const rmopt_manifold,
            points: *const f64,
            size: i64,
            count: i64,
            weights: *const f64,
            power: i64,
            out: *mut *mut rmopt_term,
        ) -> rmopt_status;
        pub fn rmopt_term_factor_distance(
            manifold: *const rmopt_manifold,
            point: *const f64,
            size: i64,
            count: i64,
            weights: *const f64,
            power: i64,
            out: *mut *mut rmopt_term,
        ) -> rmopt_status;
        pub fn rmopt_term_pair_distance(
            manifold: *const rmopt_manifold,
            first: *const i64,
            second: *const i64,
            count: i64,
            weights: *const f64,
            power: i64,
            out: *mut *mut rmopt_term,
        ) -> rmopt_status;
        pub fn rmopt_model_geodesic_median(
            manifold: *const rmopt_manifold,
            points: *const f64,
            size: i64,
            count: i64,
            weights: *const f64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_total_variation(
            manifold: *const rmopt_manifold,
            data: *const f64,
            size: i64,
            sizes: *const i64,
            order: i64,
            weights: *const f64,
            variation_weight: f64,
            power: i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_problem_add_residuals(
            problem: *mut rmopt_problem,
            block: i64,
            map: *const rmopt_map,
            loss: *const c_char,
            scale: f64,
            group_size: i64,
        ) -> rmopt_status;
        pub fn rmopt_problem_covariance(
            problem: *const rmopt_problem,
            x: *const f64,
            size: i64,
            indices: *const i64,
            count: i64,
            estimate_variance: i32,
            covariance: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_with_retraction(
            manifold: *const rmopt_manifold,
            name: *const c_char,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_destroy(manifold: *mut rmopt_manifold);
        pub fn rmopt_manifold_keep_alive(
            manifold: *const rmopt_manifold,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_manifold_name(manifold: *const rmopt_manifold, name: *mut *const c_char) -> rmopt_status;
        pub fn rmopt_manifold_size(manifold: *const rmopt_manifold, size: *mut i64) -> rmopt_status;
        pub fn rmopt_manifold_dimension(manifold: *const rmopt_manifold, dimension: *mut i64) -> rmopt_status;
        pub fn rmopt_manifold_shape(
            manifold: *const rmopt_manifold,
            rows: *mut i64,
            cols: *mut i64,
            is_complex: *mut i32,
        ) -> rmopt_status;
        pub fn rmopt_manifold_block_count(manifold: *const rmopt_manifold, count: *mut i64) -> rmopt_status;
        pub fn rmopt_manifold_block_range(
            manifold: *const rmopt_manifold,
            block: i64,
            offset: *mut i64,
            size: *mut i64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_block(
            manifold: *const rmopt_manifold,
            block: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_supports(
            manifold: *const rmopt_manifold,
            operation: *const c_char,
            answer: *mut i32,
        ) -> rmopt_status;
        pub fn rmopt_manifold_inner(
            manifold: *const rmopt_manifold,
            x: *const f64,
            u: *const f64,
            v: *const f64,
            size: i64,
            product: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_norm(
            manifold: *const rmopt_manifold,
            x: *const f64,
            v: *const f64,
            size: i64,
            norm: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_project(
            manifold: *const rmopt_manifold,
            x: *const f64,
            array: *const f64,
            size: i64,
            v: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_retract(
            manifold: *const rmopt_manifold,
            x: *const f64,
            v: *const f64,
            size: i64,
            y: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_inverse_retract(
            manifold: *const rmopt_manifold,
            x: *const f64,
            y: *const f64,
            size: i64,
            v: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_exp(
            manifold: *const rmopt_manifold,
            x: *const f64,
            v: *const f64,
            size: i64,
            y: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_log(
            manifold: *const rmopt_manifold,
            x: *const f64,
            y: *const f64,
            size: i64,
            v: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_distance(
            manifold: *const rmopt_manifold,
            x: *const f64,
            y: *const f64,
            size: i64,
            d: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_transport(
            manifold: *const rmopt_manifold,
            x: *const f64,
            y: *const f64,
            u: *const f64,
            size: i64,
            v: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_gradient(
            manifold: *const rmopt_manifold,
            x: *const f64,
            euclidean_gradient: *const f64,
            size: i64,
            gradient: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_hessian(
            manifold: *const rmopt_manifold,
            x: *const f64,
            euclidean_gradient: *const f64,
            euclidean_product: *const f64,
            v: *const f64,
            size: i64,
            product: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_nearest_point(
            manifold: *const rmopt_manifold,
            array: *const f64,
            size: i64,
            x: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_infeasibility(
            manifold: *const rmopt_manifold,
            array: *const f64,
            size: i64,
            distance: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_random_point(
            manifold: *const rmopt_manifold,
            seed: i64,
            size: i64,
            x: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_random_tangent(
            manifold: *const rmopt_manifold,
            x: *const f64,
            seed: i64,
            size: i64,
            v: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_manifold_product(
            factors: *const *mut rmopt_manifold,
            count: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_power(
            base: *const rmopt_manifold,
            count: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_custom(
            name: *const c_char,
            rows: i64,
            cols: i64,
            dimension: i64,
            properties: i32,
            operations: *const *const c_char,
            callbacks: *const rmopt_geometry_fn,
            count: i64,
            user: *mut c_void,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_check(
            manifold: *const rmopt_manifold,
            x: *const f64,
            size: i64,
            seed: i64,
            passed: *mut i32,
            verdict: *mut *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_manifold_distributed_euclidean(
            rows: i64,
            cols: i64,
            first_row: i64,
            local_rows: i64,
            allreduce: rmopt_allreduce_fn,
            user: *mut c_void,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_distributed_sphere(
            n: i64,
            first_row: i64,
            local_rows: i64,
            allreduce: rmopt_allreduce_fn,
            user: *mut c_void,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_distributed_stiefel(
            n: i64,
            p: i64,
            first_row: i64,
            local_rows: i64,
            allreduce: rmopt_allreduce_fn,
            user: *mut c_void,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_distributed_grassmann(
            n: i64,
            p: i64,
            first_row: i64,
            local_rows: i64,
            allreduce: rmopt_allreduce_fn,
            user: *mut c_void,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_euclidean(rows: i64, cols: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_complex_euclidean(rows: i64, cols: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_symmetric(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_skew_symmetric(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_affine_subspace(
            a: *const f64,
            b: *const f64,
            rows: i64,
            cols: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_fixed_rank_dense(
            rows: i64,
            cols: i64,
            rank: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_fixed_rank_factored(
            rows: i64,
            cols: i64,
            rank: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_psd_fixed_rank(n: i64, rank: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_complex_psd_fixed_rank(n: i64, rank: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_full_rank(rows: i64, cols: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_tucker(
            sizes: *const i64,
            ranks: *const i64,
            order: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_tensor_train(
            sizes: *const i64,
            ranks: *const i64,
            order: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_sphere(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_stiefel(n: i64, p: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_grassmann(n: i64, p: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_oblique(n: i64, p: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_rotations(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_rigid_motions(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_generalised_stiefel(
            b: *const f64,
            n: i64,
            p: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_generalised_grassmann(
            b: *const f64,
            n: i64,
            p: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_generalised_stiefel_operator(
            b: *const rmopt_operator,
            n: i64,
            p: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_generalised_grassmann_operator(
            b: *const rmopt_operator,
            n: i64,
            p: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_symplectic_stiefel(n: i64, p: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_essential(out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_complex_sphere(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_complex_stiefel(n: i64, p: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_complex_grassmann(n: i64, p: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_complex_oblique(n: i64, p: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_unit_phases(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_spd(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_hpd(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_spd_bures_wasserstein(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_positive_orthant(rows: i64, cols: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_simplex(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_doubly_stochastic(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_couplings(
            row_sums: *const f64,
            col_sums: *const f64,
            rows: i64,
            cols: i64,
            out: *mut *mut rmopt_manifold,
        ) -> rmopt_status;
        pub fn rmopt_manifold_hyperbolic(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_manifold_poincare_ball(n: i64, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_map_dense(
            map: rmopt_map_fn,
            jacobian: rmopt_jacobian_fn,
            rows: i64,
            cols: i64,
            user: *mut c_void,
            out: *mut *mut rmopt_map,
        ) -> rmopt_status;
        pub fn rmopt_map_sparse(
            map: rmopt_map_fn,
            jacobian: rmopt_jacobian_fn,
            row_indices: *const i64,
            col_indices: *const i64,
            count: i64,
            rows: i64,
            cols: i64,
            user: *mut c_void,
            out: *mut *mut rmopt_map,
        ) -> rmopt_status;
        pub fn rmopt_map_matrix_free(
            map: rmopt_map_fn,
            product: rmopt_jacobian_product_fn,
            adjoint_product: rmopt_jacobian_product_fn,
            rows: i64,
            cols: i64,
            user: *mut c_void,
            out: *mut *mut rmopt_map,
        ) -> rmopt_status;
        pub fn rmopt_map_destroy(map: *mut rmopt_map);
        pub fn rmopt_map_keep_alive(
            map: *const rmopt_map,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_map_check_jacobian(
            map: *const rmopt_map,
            manifold: *const rmopt_manifold,
            x: *const f64,
            size: i64,
            seed: i64,
            passed: *mut i32,
            slope: *mut f64,
            verdict: *mut *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_mirror_map_potential(
            reference: *const rmopt_reference,
            out: *mut *mut rmopt_mirror_map,
        ) -> rmopt_status;
        pub fn rmopt_mirror_map_logarithm(out: *mut *mut rmopt_mirror_map) -> rmopt_status;
        pub fn rmopt_mirror_map_cayley(out: *mut *mut rmopt_mirror_map) -> rmopt_status;
        pub fn rmopt_mirror_map_retraction(out: *mut *mut rmopt_mirror_map) -> rmopt_status;
        pub fn rmopt_mirror_map_custom(
            to_dual: rmopt_to_dual_fn,
            to_primal: rmopt_to_primal_fn,
            size: i64,
            dual_size: i64,
            user: *mut c_void,
            out: *mut *mut rmopt_mirror_map,
        ) -> rmopt_status;
        pub fn rmopt_mirror_map_destroy(map: *mut rmopt_mirror_map);
        pub fn rmopt_mirror_map_keep_alive(
            map: *const rmopt_mirror_map,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_mirror_map(problem: *mut rmopt_problem, map: *const rmopt_mirror_map) -> rmopt_status;
        pub fn rmopt_model_gaussian_inference(
            n: i64,
            potential: rmopt_objective_fn,
            user: *mut c_void,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_gaussian_inference_with_nodes(
            n: i64,
            node_count: i64,
            potential: rmopt_objective_fn,
            user: *mut c_void,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_subspace_tracking(
            data: *const f64,
            rows: i64,
            cols: i64,
            count: i64,
            times: *const f64,
            rank: i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_optimistic_likelihood(
            samples: *const f64,
            n: i64,
            count: i64,
            mean: *const f64,
            covariance: *const f64,
            mean_radius: f64,
            covariance_radius: f64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_cp_decomposition(
            tensor: *const f64,
            sizes: *const i64,
            order: i64,
            rank: i64,
            factors: *const i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_cp_decomposition_with_mask(
            tensor: *const f64,
            mask: *const f64,
            sizes: *const i64,
            order: i64,
            rank: i64,
            factors: *const i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_robust_pca(
            data: *const f64,
            rows: i64,
            cols: i64,
            rank: i64,
            threshold: f64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_frechet_mean(
            manifold: *const rmopt_manifold,
            points: *const f64,
            size: i64,
            count: i64,
            weights: *const f64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_nonnegative_factorisation(
            data: *const f64,
            rows: i64,
            cols: i64,
            rank: i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_pose_graph(
            from_indices: *const i64,
            to_indices: *const i64,
            measurements: *const f64,
            count: i64,
            d: i64,
            rotation_weights: *const f64,
            translation_weights: *const f64,
            loss: *const c_char,
            scale: f64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_procrustes(
            a: *const f64,
            b: *const f64,
            m: i64,
            n: i64,
            p: i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_quadratic_sensing(
            vectors: *const f64,
            m: i64,
            count: i64,
            measurements: *const f64,
            r: i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_poisson_completion(
            rows: i64,
            cols: i64,
            rank: i64,
            row_indices: *const i64,
            col_indices: *const i64,
            counts: *const f64,
            count: i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_poisson_completion_with_prior(
            rows: i64,
            cols: i64,
            rank: i64,
            row_indices: *const i64,
            col_indices: *const i64,
            counts: *const f64,
            count: i64,
            prior_counts: f64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_sparse_pca(
            data: *const f64,
            samples: i64,
            n: i64,
            p: i64,
            weight: f64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_sparse_pca_covariance(
            covariance: *const f64,
            n: i64,
            p: i64,
            weight: f64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_robust_completion(
            rows: i64,
            cols: i64,
            rank: i64,
            row_indices: *const i64,
            col_indices: *const i64,
            values: *const f64,
            count: i64,
            out: *mut *mut rmopt_problem,
        ) -> rmopt_status;
        pub fn rmopt_model_kohn_sham(m: i64, p: i64, beta: f64, out: *mut *mut rmopt_problem) -> rmopt_status;
        pub fn rmopt_model_eigenspace(a: *const f64, n: i64, p: i64, out: *mut *mut rmopt_problem) -> rmopt_status;
        pub fn rmopt_operator_identity(out: *mut *mut rmopt_operator) -> rmopt_status;
        pub fn rmopt_operator_dense(a: *const f64, rows: i64, cols: i64, out: *mut *mut rmopt_operator) -> rmopt_status;
        pub fn rmopt_operator_sparse_triplets(
            row_indices: *const i64,
            col_indices: *const i64,
            values: *const f64,
            count: i64,
            rows: i64,
            cols: i64,
            out: *mut *mut rmopt_operator,
        ) -> rmopt_status;
        pub fn rmopt_operator_sparse_rows(
            row_starts: *const i64,
            col_indices: *const i64,
            values: *const f64,
            count: i64,
            rows: i64,
            cols: i64,
            out: *mut *mut rmopt_operator,
        ) -> rmopt_status;
        pub fn rmopt_operator_selection(indices: *const i64, count: i64, out: *mut *mut rmopt_operator) -> rmopt_status;
        pub fn rmopt_operator_left_multiply(
            b: *const f64,
            rows: i64,
            cols: i64,
            out: *mut *mut rmopt_operator,
        ) -> rmopt_status;
        pub fn rmopt_operator_complex_left_multiply(
            b: *const f64,
            rows: i64,
            cols: i64,
            out: *mut *mut rmopt_operator,
        ) -> rmopt_status;
        pub fn rmopt_operator_custom(
            apply: rmopt_operator_fn,
            adjoint: rmopt_operator_fn,
            rows: i64,
            cols: i64,
            norm: f64,
            user: *mut c_void,
            out: *mut *mut rmopt_operator,
        ) -> rmopt_status;
        pub fn rmopt_operator_destroy(op: *mut rmopt_operator);
        pub fn rmopt_operator_keep_alive(
            op: *const rmopt_operator,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_operator_output_size(op: *const rmopt_operator, size: i64, output_size: *mut i64) -> rmopt_status;
        pub fn rmopt_operator_apply(
            op: *const rmopt_operator,
            x: *const f64,
            size: i64,
            y: *mut f64,
            output_size: i64,
        ) -> rmopt_status;
        pub fn rmopt_operator_apply_adjoint(
            op: *const rmopt_operator,
            y: *const f64,
            output_size: i64,
            x: *mut f64,
            size: i64,
        ) -> rmopt_status;
        pub fn rmopt_operator_norm(op: *const rmopt_operator, size: i64, norm: *mut f64) -> rmopt_status;
        pub fn rmopt_operator_check_adjoint(
            op: *const rmopt_operator,
            size: i64,
            seed: i64,
            passed: *mut i32,
            error: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_problem_create(manifold: *const rmopt_manifold, out: *mut *mut rmopt_problem) -> rmopt_status;
        pub fn rmopt_problem_destroy(problem: *mut rmopt_problem);
        pub fn rmopt_problem_keep_alive(
            problem: *const rmopt_problem,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_problem_get_manifold(problem: *const rmopt_problem, out: *mut *mut rmopt_manifold) -> rmopt_status;
        pub fn rmopt_problem_set_objective(
            problem: *mut rmopt_problem,
            objective: rmopt_objective_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_batch_objective(
            problem: *mut rmopt_problem,
            batch: rmopt_batch_fn,
            sample_count: i64,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_hessian(
            problem: *mut rmopt_problem,
            hessian: rmopt_hessian_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_preconditioner(
            problem: *mut rmopt_problem,
            preconditioner: rmopt_preconditioner_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_riemannian_derivatives(problem: *mut rmopt_problem, riemannian: i32) -> rmopt_status;
        pub fn rmopt_problem_add_term(
            problem: *mut rmopt_problem,
            block: i64,
            term: *const rmopt_term,
            op: *const rmopt_operator,
        ) -> rmopt_status;
        pub fn rmopt_problem_add_mapped_term(
            problem: *mut rmopt_problem,
            block: i64,
            term: *const rmopt_term,
            map: *const rmopt_map,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_constraint(
            problem: *mut rmopt_problem,
            block: i64,
            constraint: *const rmopt_constraint,
        ) -> rmopt_status;
        pub fn rmopt_problem_set_reference(
            problem: *mut rmopt_problem,
            reference: *const rmopt_reference,
        ) -> rmopt_status;
        pub fn rmopt_problem_evaluate(
            problem: *const rmopt_problem,
            x: *const f64,
            size: i64,
            cost: *mut f64,
            gradient: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_problem_check_gradient(
            problem: *const rmopt_problem,
            x: *const f64,
            size: i64,
            seed: i64,
            passed: *mut i32,
            slope: *mut f64,
            verdict: *mut *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_problem_check_hessian(
            problem: *const rmopt_problem,
            x: *const f64,
            size: i64,
            seed: i64,
            passed: *mut i32,
            slope: *mut f64,
            verdict: *mut *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_reference_quadratic(out: *mut *mut rmopt_reference) -> rmopt_status;
        pub fn rmopt_reference_quartic(out: *mut *mut rmopt_reference) -> rmopt_status;
        pub fn rmopt_reference_power(r: f64, out: *mut *mut rmopt_reference) -> rmopt_status;
        pub fn rmopt_reference_log_barrier(
            entries: *const i64,
            count: i64,
            quadratic_weight: f64,
            out: *mut *mut rmopt_reference,
        ) -> rmopt_status;
        pub fn rmopt_reference_entropy(out: *mut *mut rmopt_reference) -> rmopt_status;
        pub fn rmopt_reference_custom(
            function: rmopt_reference_fn,
            inverse_gradient: rmopt_reference_inverse_fn,
            user: *mut c_void,
            out: *mut *mut rmopt_reference,
        ) -> rmopt_status;
        pub fn rmopt_reference_destroy(reference: *mut rmopt_reference);
        pub fn rmopt_reference_keep_alive(
            reference: *const rmopt_reference,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_reference_evaluate(
            reference: *const rmopt_reference,
            x: *const f64,
            size: i64,
            value: *mut f64,
            gradient: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_reference_distance(
            reference: *const rmopt_reference,
            y: *const f64,
            x: *const f64,
            size: i64,
            distance: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_stop_reason_name(stop_reason: i32) -> *const c_char;
        pub fn rmopt_solver_create(
            problem: *const rmopt_problem,
            algorithm: *const c_char,
            out: *mut *mut rmopt_solver,
        ) -> rmopt_status;
        pub fn rmopt_solver_destroy(solver: *mut rmopt_solver);
        pub fn rmopt_solver_keep_alive(
            solver: *const rmopt_solver,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_solver_set_real(solver: *mut rmopt_solver, option: *const c_char, value: f64) -> rmopt_status;
        pub fn rmopt_solver_set_int(solver: *mut rmopt_solver, option: *const c_char, value: i64) -> rmopt_status;
        pub fn rmopt_solver_set_string(
            solver: *mut rmopt_solver,
            option: *const c_char,
            value: *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_solver_get_real(
            solver: *const rmopt_solver,
            option: *const c_char,
            value: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_solver_get_int(
            solver: *const rmopt_solver,
            option: *const c_char,
            value: *mut i64,
        ) -> rmopt_status;
        pub fn rmopt_solver_get_string(
            solver: *const rmopt_solver,
            option: *const c_char,
            value: *mut *const c_char,
        ) -> rmopt_status;
        pub fn rmopt_solver_set_progress(
            solver: *mut rmopt_solver,
            progress: rmopt_progress_fn,
            user: *mut c_void,
        ) -> rmopt_status;
        pub fn rmopt_solver_set_log(solver: *mut rmopt_solver, log: rmopt_log_fn, user: *mut c_void) -> rmopt_status;
        pub fn rmopt_solver_start(solver: *mut rmopt_solver, x: *const f64, size: i64) -> rmopt_status;
        pub fn rmopt_solver_step(solver: *mut rmopt_solver, stop_reason: *mut i32) -> rmopt_status;
        pub fn rmopt_solver_run(solver: *mut rmopt_solver, stop_reason: *mut i32) -> rmopt_status;
        pub fn rmopt_solver_request_stop(solver: *mut rmopt_solver) -> rmopt_status;
        pub fn rmopt_solver_get_point(solver: *const rmopt_solver, x: *mut f64, size: i64) -> rmopt_status;
        pub fn rmopt_solver_get_array(
            solver: *const rmopt_solver,
            name: *const c_char,
            values: *mut f64,
            capacity: i64,
            count: *mut i64,
        ) -> rmopt_status;
        pub fn rmopt_solver_get_statistic(
            solver: *const rmopt_solver,
            name: *const c_char,
            value: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_solver_get_history(
            solver: *const rmopt_solver,
            name: *const c_char,
            values: *mut f64,
            capacity: i64,
            count: *mut i64,
        ) -> rmopt_status;
        pub fn rmopt_solver_get_iterate(
            solver: *const rmopt_solver,
            iteration: i64,
            x: *mut f64,
            size: i64,
        ) -> rmopt_status;
        pub fn rmopt_solver_get_algorithm(solver: *const rmopt_solver, algorithm: *mut *const c_char) -> rmopt_status;
        pub fn rmopt_solver_get_stop_reason(solver: *const rmopt_solver, stop_reason: *mut i32) -> rmopt_status;
        pub fn rmopt_solver_get_message(solver: *const rmopt_solver, message: *mut *const c_char) -> rmopt_status;
        pub fn rmopt_solver_get_report(solver: *const rmopt_solver, report: *mut *const c_char) -> rmopt_status;
        pub fn rmopt_term_l1(weight: f64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_weighted_l1(weights: *const f64, count: i64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_l2(weight: f64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_linf(weight: f64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_group_rows(weight: f64, rows: i64, cols: i64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_group_columns(weight: f64, rows: i64, cols: i64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_nuclear(weight: f64, rows: i64, cols: i64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_huber(weight: f64, width: f64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_elastic_net(l1_weight: f64, l2_weight: f64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_mcp(weight: f64, gamma: f64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_scad(weight: f64, a: f64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_box(
            lower: *const f64,
            upper: *const f64,
            size: i64,
            out: *mut *mut rmopt_term,
        ) -> rmopt_status;
        pub fn rmopt_term_shifted(
            term: *const rmopt_term,
            shift: *const f64,
            size: i64,
            out: *mut *mut rmopt_term,
        ) -> rmopt_status;
        pub fn rmopt_term_scaled(term: *const rmopt_term, factor: f64, out: *mut *mut rmopt_term) -> rmopt_status;
        pub fn rmopt_term_custom(
            value: rmopt_term_value_fn,
            prox: rmopt_term_prox_fn,
            weak_convexity: f64,
            user: *mut c_void,
            out: *mut *mut rmopt_term,
        ) -> rmopt_status;
        pub fn rmopt_term_destroy(term: *mut rmopt_term);
        pub fn rmopt_term_keep_alive(
            term: *const rmopt_term,
            user: *mut c_void,
            release: rmopt_release_fn,
        ) -> rmopt_status;
        pub fn rmopt_term_value(
            term: *const rmopt_term,
            y: *const f64,
            size: i64,
            is_complex: i32,
            value: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_term_prox(
            term: *const rmopt_term,
            y: *const f64,
            size: i64,
            is_complex: i32,
            step: f64,
            result: *mut f64,
        ) -> rmopt_status;
        pub fn rmopt_term_weak_convexity(term: *const rmopt_term, rho: *mut f64) -> rmopt_status;
    }
}
